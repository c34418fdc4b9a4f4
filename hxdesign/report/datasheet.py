"""The data sheet: one self-contained HTML page for a solved exchanger or chiller, or for a comparison of tubes."""

import base64
import io
from collections.abc import Callable, Iterator

from matplotlib.figure import Figure

from hxdesign.case.model import Case
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.exchangers.cases import TYPES, type_of
from hxdesign.physics.fluids.names import REFRIGERANTS
from hxdesign.report import chiller, exchanger
from hxdesign.report.comparison import comparison_warnings, finding_blocks, first_and_best
from hxdesign.report.content import Grid, Heading, Notes, is_empty
from hxdesign.report.headline import exchanger_headline
from hxdesign.report.inputs import bundle_facts, job_facts
from hxdesign.report.pages import render
from hxdesign.report.plots.canvas import figure_saved_as_svg
from hxdesign.report.plots.chiller import draw_pressure_enthalpy
from hxdesign.report.plots.exchanger import draw_profiles
from hxdesign.report.plots.shell import draw_side_view, draw_tube_sheets
from hxdesign.report.rated_machine import assumed_facts, rated_point_facts
from hxdesign.report.restated_inputs import restated_facts
from hxdesign.report.sensitivities import sensitivity_notes
from hxdesign.report.tube_text import keys_by_source, tube_names
from hxdesign.report.verdict import comparison_headline
from hxdesign.report.warning_notes import warning_notes
from hxdesign.solve.results.summary import Solution
from hxdesign.solve.results.withheld import assumed_sizes
from hxdesign.studies.compare import Comparison
from hxdesign.studies.single_case import SolvedCase
from hxdesign.support.display import System

# The width and height of each picture in inches, chosen to fit a printed page.
_TUBE_SHEET_SIZE = (6.4, 4.3)
_SIDE_VIEW_SIZE = (8.6, 2.4)
_PROFILES_SIZE = (8.6, 3.0)
_COMPARED_SHEETS_SIZE = (12.0, 3.6)  # It is scaled down to the page, so its labels take less room.
_CYCLE_SIZE = (7.5, 4.0)


def _assumptions(solution: Solution) -> Iterator[str]:
    if assumed_sizes(solution.exchanger.case):
        yield "The bundle is partly assumed, so its drawings and the figures that depend on its size are left out."
        yield "One factor on the heated area makes the model reproduce the rated point, and is held at other points."
        yield "Oil and non-condensable gas are not modelled."
        return
    yield "Areas, fluxes and coefficients refer to the envelope area, which is pi x outside diameter x length."
    yield TYPES[solution.result.type].assumption
    yield "The water divides evenly among like tubes and mixes in each header. Its heating by friction is included."
    if solution.result.margin is not None:
        yield "The rows show the duty asked for, with any margin taken as extra resistance on every tube."
    yield "The default clearances, the limits on liquid carry-over and nozzle loss, and the charge are assumptions."
    yield "The vibration check is only a first screening. Oil and non-condensable gas are not modelled."
    yield "This is not a pressure-vessel design. The maker must size the walls, tube sheets, water boxes and reliefs."


def _source_table(case: Case) -> Grid:
    """List where the values of each tube and of the fluids come from."""
    exchanger_type = type_of(case)
    unused_section = "boiling" if exchanger_type.is_condenser else "condensing"
    rows = []
    for tube, side in zip(case.bundle.tubes, exchanger_type.setup(case).sides, strict=True):
        sources = keys_by_source(tube, unused_section)
        for source, keys in sources.items():
            subjects = ", ".join(keys).replace("_", " ")
            rows.append((f"{tube.name}: {subjects}", source.status, source.source))
        if side.model not in ("fit", "fixed"):
            rows.append((f"{tube.name}: {side.model}", "correlation", (CONDENSING | BOILING)[side.model].source))
        if not sources:
            rows.append((tube.name, "given", "the case's own values"))
    note = REFRIGERANTS[case.refrigerant.fluid].note
    rows.append(("Fluid properties", "library", f"CoolProp; {note}" if note else "CoolProp"))
    return Grid("Sources", (Heading("Subject"), Heading("Kind"), Heading("Source")), rows)


def _embedded_svg(draw: Callable[[Figure], None], size: tuple[float, float]) -> str:
    """Return a picture as a data URL, so that the page needs no other file."""
    buffer = io.BytesIO()
    with figure_saved_as_svg(buffer, *size) as figure:
        draw(figure)
    return f"data:image/svg+xml;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _exchanger_sections(solution: Solution, case: Case, system: System, colour: str | None) -> dict[str, object]:
    """The blocks and pictures that ``templates/exchanger.html`` lays out."""
    result = solution.result
    labelled = [(tube_names(result), solution)]
    sections: dict[str, object] = {
        "streams": exchanger.stream_facts(result),
        "construction": exchanger.construction_facts(result),
        "shell": exchanger.shell_facts(result),
        "performance": exchanger.performance_facts(result),
        "resistances": exchanger.resistance_table(result),
        "passes": exchanger.pass_table(result),
        "rows": exchanger.row_table(result),
        "inputs": [job_facts(solution), bundle_facts(solution, case)],
        "restated": restated_facts(solution, case),
        "assumptions": Notes("Assumptions", list(_assumptions(solution))),
        "sources": _source_table(case),
        "rated": [rated_point_facts(solution, case), assumed_facts(case)],
    }
    if assumed_sizes(case):
        return sections
    return sections | {
        "tube_sheet": _embedded_svg(
            lambda figure: draw_tube_sheets(figure, labelled, system, colour), _TUBE_SHEET_SIZE
        ),
        "side_view": _embedded_svg(lambda figure: draw_side_view(figure.subplots(), solution, system), _SIDE_VIEW_SIZE),
        "profiles": _embedded_svg(lambda figure: draw_profiles(figure, labelled, system), _PROFILES_SIZE),
    }


def exchanger_data_sheet(solved: SolvedCase, system: System, colour: str | None) -> str:
    solution = solved.solution
    case = solved.case
    result = solution.result
    return render(
        "datasheet.html",
        system,
        result=result,
        headline=exchanger_headline(result, case, solved.purpose, left_out=()),
        depends_on=sensitivity_notes(result, solved.sensitivities),
        warnings=warning_notes(result),
        sheet=_exchanger_sections(solution, case, system, colour),
    )


def comparison_data_sheet(comparison: Comparison, system: System, colour: str | None) -> str:
    solutions = comparison.solutions
    _, first = solutions[0]
    best = first_and_best(comparison)
    sources = [_source_table(solution.exchanger.case) for _, solution in solutions]
    assumptions = dict.fromkeys(sentence for _, solution in solutions for sentence in _assumptions(solution))
    return render(
        "comparison.html",
        system,
        result=first.result,
        headline=comparison_headline(comparison),
        findings=[block for block in finding_blocks(comparison) if not is_empty(block)],
        warnings=comparison_warnings(comparison),
        tube_sheets=_embedded_svg(lambda figure: draw_tube_sheets(figure, best, system, colour), _COMPARED_SHEETS_SIZE),
        profiles=_embedded_svg(lambda figure: draw_profiles(figure, solutions, system), _PROFILES_SIZE),
        job=job_facts(first),
        assumptions=Notes("Assumptions", list(assumptions)),
        sources=sources[0]._replace(rows=list(dict.fromkeys(row for table in sources for row in table.rows))),
    )


def chiller_data_sheet(solution: ChillerSolution, system: System, colour: str | None) -> str:
    result = solution.result

    def draw_cycle(figure: Figure) -> None:
        draw_pressure_enthalpy(figure.subplots(), result.fluid, solution.cycle, system)

    sheets = {
        name: _exchanger_sections(side, side.exchanger.case, system, colour) for name, side in solution.sides.items()
    }
    return render(
        "chiller.html",
        system,
        result=result,
        headline=chiller.chiller_headline(result),
        warnings=warning_notes(result),
        cycle=chiller.cycle_facts(result),
        costs=chiller.cost_facts(solution),
        sides=chiller.exchanger_table(result),
        assumptions=chiller.assumption_notes(solution),
        chart=_embedded_svg(draw_cycle, _CYCLE_SIZE),
        sheets=sheets,
    )
