"""A result in a notebook: its table and its figure."""

from typing import TYPE_CHECKING

from hxdesign.case.model import Case, varied
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.chiller.cycle import Cycle
from hxdesign.report import chiller
from hxdesign.report import exchanger as single
from hxdesign.report.content import Facts, Grid
from hxdesign.report.pages import render
from hxdesign.solve.results.result import BaseResult, Result
from hxdesign.solve.unknowns import solve
from hxdesign.support.display import System
from hxdesign.support.errors import Fault, InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def html_of(result: BaseResult) -> str:
    tables: list[Facts | Grid]
    if isinstance(result, ChillerResult):
        sentences, tables = chiller.answer(result).sentences, [chiller.cycle(result), chiller.sides(result)]
    else:
        assert isinstance(result, Result)
        sentences = [f"{result.tube_count} tubes of {single.tubes_of(result)}.", *single.pointer_to_warnings(result)]
        tables = [each(result) for each in (single.streams, single.construction, single.shell, single.performance)]
    tables = [table for table in tables if table[-1]]
    return render("notebook.html", "si", sentences=sentences, tables=tables, warnings=single.warnings(result))


def figure_of(result: BaseResult, origin: object, system: System) -> "Figure":
    from hxdesign.report.plots import exchanger
    from hxdesign.report.plots.canvas import styled_figure
    from hxdesign.report.plots.chiller import pressure_enthalpy

    if system not in ("si", "ip"):
        raise InputError(Fault("must be 'si' or 'ip'.", "units"))
    if isinstance(result, ChillerResult) and isinstance(origin, Cycle):
        with styled_figure(7.5, 4.4, result.name) as figure:
            pressure_enthalpy(figure.subplots(), result.fluid, origin, system)
        return figure
    if not (isinstance(result, Result) and isinstance(origin, Case)):
        raise InputError(Fault("this result did not come from a solve, so it has no figure. Rate its case again."))
    # A Result holds no cells, so that many of them fit in memory.
    built = {"bundle.count": result.tube_count, "bundle.length": result.tube_length_m}
    labelled = [(single.tubes_of(result), solve(varied(origin, built), "rate"))]
    with styled_figure(*exchanger.size_of(labelled), result.name) as figure:
        exchanger.draw(figure, labelled, system, None)
    return figure
