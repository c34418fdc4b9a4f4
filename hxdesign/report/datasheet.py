"""One self-contained HTML page for a solved exchanger or chiller."""

import base64
import io
from collections.abc import Callable, Iterator

from matplotlib.figure import Figure

from hxdesign.case.model import Case
from hxdesign.case.rules import Purpose
from hxdesign.case.tubes.shell_models import BOILING, CONDENSING
from hxdesign.chiller.chiller_result import SIMPLE, ChillerSolution
from hxdesign.exchangers.cases import TYPES, type_of
from hxdesign.physics.fluids.names import REFRIGERANTS
from hxdesign.report import chiller
from hxdesign.report import exchanger as single
from hxdesign.report.content import Grid, Heading, Notes
from hxdesign.report.inputs import bundle_facts, job_facts, restated_facts, sources_of
from hxdesign.report.pages import render
from hxdesign.report.plots import exchanger as plots
from hxdesign.report.plots.canvas import svg_into
from hxdesign.report.plots.chiller import pressure_enthalpy
from hxdesign.report.plots.shell import side_view, tube_sheets
from hxdesign.solve.results.summary import Solution
from hxdesign.support.display import System


def _assumptions(solution: Solution) -> Iterator[str]:
    yield "Areas, fluxes and coefficients are on the envelope: pi x outside diameter x length."
    yield TYPES[solution.result.type].assumption
    yield "Water divides evenly among like tubes and mixes in each header. Friction heat is included."
    if solution.result.margin is not None:
        yield "The rows show the duty asked for, with any margin taken as extra resistance on every tube."
    yield "The default spaces, the limits on carry-over and nozzle loss, and the charge are our judgement and not data."
    yield "The vibration check is a screen, not an analysis. Not modelled: oil and non-condensable gas."
    yield "This is no pressure-vessel design: walls, tube sheets, water boxes and reliefs are the maker's to settle."


def _sources(case: Case) -> Grid:
    rows = []
    for tube, side in zip(case.bundle.tubes, type_of(case).setup(case).sides, strict=True):
        grouped = sources_of(tube, "boiling" if type_of(case).side == "condensing" else "condensing")
        rows += [
            (f"{tube.name}: {', '.join(keys).replace('_', ' ')}", s.status, s.source) for s, keys in grouped.items()
        ]
        if side.model not in ("fit", "fixed"):
            rows.append((f"{tube.name}: {side.model}", "correlation", (CONDENSING | BOILING)[side.model].source))
        if not grouped:
            rows.append((tube.name, "given", "the case's own values"))
    note = REFRIGERANTS[case.refrigerant.fluid].note
    rows.append(("Fluid properties", "library", f"CoolProp; {note}" if note else "CoolProp"))
    return Grid("Sources", (Heading("Of"), Heading("Kind"), Heading("Source")), rows)


def _image(draw: Callable[[Figure], None], width: float, height: float) -> str:
    buffer = io.BytesIO()
    with svg_into(buffer, width, height) as figure:
        draw(figure)
    return f"data:image/svg+xml;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _sheet(solution: Solution, case: Case, system: System, colour: str | None) -> dict[str, object]:
    result, labelled = solution.result, [(single.tubes_of(solution.result), solution)]
    return {
        "streams": single.streams(result),
        "construction": single.construction(result),
        "shell": single.shell(result),
        "performance": single.performance(result),
        "resistances": single.resistances(result),
        "passes": single.passes(result),
        "rows": single.rows(result),
        "inputs": [job_facts(solution), bundle_facts(solution, case)],
        "restated": restated_facts(solution, case),
        "assumptions": Notes("Assumptions", list(_assumptions(solution))),
        "sources": _sources(case),
        "tube_sheet": _image(lambda figure: tube_sheets(figure, labelled, system, colour), 6.4, 4.3),
        "side_view": _image(lambda figure: side_view(figure.subplots(), solution, system), 8.6, 2.4),
        "profiles": _image(lambda figure: plots.profiles(figure, labelled, system), 8.6, 3.0),
    }


def data_sheet(solution: Solution, case: Case, purpose: Purpose, system: System, colour: str | None) -> str:
    result = solution.result
    return render(
        "datasheet.html",
        system,
        result=result,
        answer=single.answer(result, case, purpose),
        warnings=single.warnings(result),
        sheet=_sheet(solution, case, system, colour),
    )


def chiller_sheet(solution: ChillerSolution, system: System, colour: str | None) -> str:
    result = solution.result
    return render(
        "chiller.html",
        system,
        result=result,
        answer=chiller.answer(result),
        warnings=single.warnings(result),
        cycle=chiller.cycle(result),
        costs=chiller.costs(solution),
        sides=chiller.sides(result),
        assumptions=Notes("Assumptions", [SIMPLE]),
        chart=_image(lambda figure: pressure_enthalpy(figure.subplots(), result.fluid, solution.cycle, system), 7.5, 4),
        sheets={name: _sheet(side, side.exchanger.case, system, colour) for name, side in solution.sides.items()},
    )
