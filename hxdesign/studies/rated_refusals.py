"""The studies that would mislead on a machine which is known by its rated point."""

from collections.abc import Iterable

from hxdesign.case.document import Document
from hxdesign.case.rated_section import RATED, has_rated_section
from hxdesign.support.errors import Fault, InputError

# The keys of a bundle that can give each size.
_GIVEN_BY = {"bundle.count": ("count", "tubes_per_row", "tubes_per_pass"), "bundle.length": ("length",)}


def refuse_choice_of_tube(document: Document, command: str) -> None:
    if has_rated_section(document):
        message = (
            f"holds for the machine's own tube alone, so `{command}` would unfairly compare a tube that is fitted to "
            "this point with tubes that are not. Remove this section and give the bundle, or use `size` or `sweep` "
            "for more of the same tube."
        )
        raise InputError(document.fault((RATED,), message))


def refuse_varying_an_assumed_size(pinned: Document, varied_keys: Iterable[str]) -> None:
    """``pinned`` is a document whose rated machine has been pinned, if it has one."""
    for key in varied_keys if has_rated_section(pinned) else ():
        if key in _GIVEN_BY and all(pinned.get([RATED, "bundle", name]) is None for name in _GIVEN_BY[key]):
            message = (
                "cannot be varied, since the case does not give it and its value for the rated machine is only "
                "assumed. Give it in the case first."
            )
            raise InputError(Fault(message, key))
