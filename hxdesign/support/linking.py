"""Functions that only a kernel calls, compiled so that LLVM optimises them once, all together, in that kernel.

numba's ``register_jitable`` would optimise each one and make machine code of it, with everything that it calls, and
again for each constant among its arguments; and it would pass a tuple of arrays as seven numbers for each array.
Those would be most of a first run.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core import cgutils, codegen, compiler, ir, typed_passes, types, untyped_passes
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import lower_builtin, lower_cast, lower_getattr_generic, models, register_model, type_callable


class _Reference(types.Type):  # type: ignore[misc]
    """The address of a named tuple of arrays. Its fields read as the tuple's do."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


def _as_passed(kind: Any) -> Any:
    if isinstance(kind, types.BaseNamedTuple) and any(isinstance(field, types.Array) for field in kind):
        return _Reference(kind)
    return types.unliteral(kind)


@register_model(_Reference)
class _Address(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@lower_cast(types.BaseNamedTuple, _Reference)  # type: ignore[untyped-decorator]
def _address_of(context: Any, builder: Any, kind: Any, reference: _Reference, value: Any) -> Any:
    return cgutils.alloca_once_value(builder, value)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        return _as_passed(kind.target[kind.target.fields.index(name)]) if name in kind.target.fields else None


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, kind: _Reference, address: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    field = cgutils.gep_inbounds(builder, address, 0, index)
    return field if isinstance(_as_passed(kind.target[index]), _Reference) else builder.load(field)


class _Part(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code to be linked into its caller. Should numba rename these steps, it will only be slower."""

    def _optimize_functions(self, module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return types.BaseTuple.from_types([_unsigned(each) for each in index])
    return types.uintp if isinstance(index, types.Integer) else index


@register_pass(mutates_CFG=False, analysis_only=False)
class _ForwardIndices(FunctionPass):  # type: ignore[misc]
    """No index counts from the end. Allowing for one that might slows every loop, and keeps some from vectorising."""

    _name = "hxdesign_forward_indices"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for node, call in list(state.calltypes.items()):
            is_indexing = isinstance(node, ir.SetItem) or getattr(node, "op", None) == "getitem"
            if is_indexing and isinstance(call.args[0], types.Array):
                del state.calltypes[node]
                state.calltypes[node] = call.replace(args=(call.args[0], _unsigned(call.args[1]), *call.args[2:]))
        return True


class _Compiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        unused = (untyped_passes.InlineClosureLikes, untyped_passes.InlineInlinables, typed_passes.InlineOverloads)
        pipeline.passes = [each for each in pipeline.passes if each[0] not in unused]
        pipeline.add_pass_after(_ForwardIndices, typed_passes.NopythonTypeInference)
        pipeline.finalize()
        return [pipeline]


def copy_record(source: Any, target: Any) -> None:
    """numba's own assignment of a record goes byte by byte, which takes LLVM seconds to think over."""
    for name in source.dtype.names:
        target[name] = source[name]


@type_callable(copy_record)  # type: ignore[untyped-decorator]
def _copy_typing(context: Any) -> Any:
    return lambda source, target: types.none if source == target else None


@lower_builtin(copy_record, types.Record, types.Record)  # type: ignore[untyped-decorator]
def _copy(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    cgutils.raw_memmove(builder, values[1], values[0], context.get_constant(types.intp, signature.args[0].size), 1)
    return context.get_dummy_value()


def register(function: Callable[..., Any], options: dict[str, Any]) -> None:
    """Let compiled code call it, with positional arguments. ``options`` are those of ``numba.njit``."""

    @cache
    def part(arguments: tuple[Any, ...]) -> Any:
        flags, target = compiler.Flags(), cpu_target.target_context
        cpu_target.options.parse_as_flags(flags, options | {"nopython": True, "no_cpython_wrapper": True})
        flags.no_compile = True
        library = _Part(target.codegen(), function.__qualname__)
        return compiler.compile_extra(
            cpu_target.typing_context, target, function, arguments, None, flags, {}, library, _Compiler
        )

    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            return None if keywords else part(tuple(map(_as_passed, arguments))).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        compiled = part(signature.args)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, signature, values)

    infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)
