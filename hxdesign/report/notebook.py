"""How a result shows itself in a notebook: as HTML tables, or as a matplotlib figure."""

from typing import TYPE_CHECKING

from hxdesign.case.model import Case, with_si_values
from hxdesign.chiller.chiller_result import ChillerResult
from hxdesign.chiller.cycle import Cycle
from hxdesign.report import chiller, exchanger
from hxdesign.report.content import Facts, Grid, is_empty
from hxdesign.report.pages import render
from hxdesign.report.tube_text import tube_names
from hxdesign.report.warning_notes import pointer_to_warnings, warning_notes
from hxdesign.solve.results.result import BaseResult, Result
from hxdesign.solve.results.withheld import refuse_assumed_bundle
from hxdesign.solve.unknowns import solve
from hxdesign.support.display import System
from hxdesign.support.errors import Fault, InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def html_of(result: BaseResult) -> str:
    tables: list[Facts | Grid]
    if isinstance(result, ChillerResult):
        sentences = chiller.chiller_headline(result).sentences
        tables = [chiller.cycle_facts(result), chiller.exchanger_table(result)]
    else:
        assert isinstance(result, Result)
        bundle = f"{result.tube_count} tubes of {tube_names(result)}."
        if result.assumed:
            bundle = f"Rated from one known point, with {', '.join(result.assumed)} assumed."
        sentences = [bundle, *pointer_to_warnings(result)]
        tables = [
            exchanger.stream_facts(result),
            exchanger.construction_facts(result),
            exchanger.shell_facts(result),
            exchanger.performance_facts(result),
        ]
    tables = [table for table in tables if not is_empty(table)]
    return render("notebook.html", "si", sentences=sentences, tables=tables, warnings=warning_notes(result))


def figure_of(result: BaseResult, origin: object, system: System) -> "Figure":
    """Draw a result. ``origin`` is what it kept of its solve: a chiller's cycle, or an exchanger's case."""
    from hxdesign.report.plots.canvas import styled_figure
    from hxdesign.report.plots.chiller import CYCLE_FIGURE_SIZE, draw_pressure_enthalpy
    from hxdesign.report.plots.exchanger import draw_exchangers, figure_size

    if system not in ("si", "ip"):
        raise InputError(Fault("must be 'si' or 'ip'.", "units"))
    if isinstance(result, ChillerResult) and isinstance(origin, Cycle):
        with styled_figure(*CYCLE_FIGURE_SIZE, result.name) as figure:
            draw_pressure_enthalpy(figure.subplots(), result.fluid, origin, system)
        return figure
    if not (isinstance(result, Result) and isinstance(origin, Case)):
        raise InputError(Fault("this result did not come from a solve, so it has no figure. Rate its case again."))
    refuse_assumed_bundle(origin, "figure")
    # A Result holds no cells, so that many of them fit in memory. The bundle is rated again to get them back.
    as_built = {"bundle.count": result.tube_count, "bundle.length": result.tube_length_m}
    labelled = [(tube_names(result), solve(with_si_values(origin, as_built), "rate"))]
    with styled_figure(*figure_size(labelled), result.name) as figure:
        draw_exchangers(figure, labelled, system, None)
    return figure
