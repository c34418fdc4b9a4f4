"""Print the report of one solved exchanger or chiller, and write the files that were asked for."""

from collections.abc import Iterable, Mapping
from typing import Any

from hxdesign.case.document import Document
from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.report.chiller import chiller_blocks, chiller_headline
from hxdesign.report.content import Block
from hxdesign.report.exchanger import exchanger_blocks
from hxdesign.report.headline import exchanger_headline
from hxdesign.report.json_csv import write_cells
from hxdesign.report.outputs import Outputs
from hxdesign.report.sensitivities import sensitivity_notes
from hxdesign.report.summary import chiller_summary, exchanger_summary
from hxdesign.report.tube_text import tube_names
from hxdesign.report.uncertainty import uncertainty_blocks, uncertainty_json
from hxdesign.report.warning_notes import REPLACED_WARNINGS, warning_notes
from hxdesign.solve.results.withheld import assumed_sizes, refuse_assumed_bundle
from hxdesign.studies.single_case import SolvedCase
from hxdesign.support.errors import refuse_given_options
from hxdesign.support.files import write_text


def write_outputs(solved: SolvedCase | ChillerSolution, outputs: Outputs) -> None:
    """When a data sheet is written, the terminal gets only the answer and the warnings."""
    if isinstance(solved, ChillerSolution):
        _write_chiller_outputs(solved, outputs)
    else:
        _write_exchanger_outputs(solved, outputs)


def write_design_outputs(
    solved: SolvedCase | ChillerSolution, document: Document, settings: Mapping[str, Any], outputs: Outputs
) -> None:
    """Write the outputs of `size`, for which ``outputs.out`` is the design as a case to rate."""
    if outputs.out:
        from hxdesign.studies.saved_chiller import chiller_text
        from hxdesign.studies.saved_design import design_text

        if isinstance(solved, ChillerSolution):
            _refuse_files_of_one_bundle(outputs)
            text = chiller_text(document, settings, solved, outputs.out, outputs.system)
        else:
            text = design_text(document, settings, solved, outputs.out, outputs.system)
        write_text(outputs.out, text)
    write_outputs(solved, outputs._replace(out=None))


def _write_exchanger_outputs(solved: SolvedCase, outputs: Outputs) -> None:
    case, purpose, solution, sensitivities, uncertainty = solved
    result = solution.result
    for option, path in {"--plot": outputs.plot, "--csv": outputs.csv, "--dxf": outputs.dxf}.items():
        if path:  # before any file is written
            refuse_assumed_bundle(case, option)
    depends_on = sensitivity_notes(result, sensitivities)
    blocks: Iterable[Block]
    if outputs.out:
        from hxdesign.report.datasheet import exchanger_data_sheet

        write_text(outputs.out, exchanger_data_sheet(solved, outputs.system, outputs.colour))
        blocks = [exchanger_headline(result, case, purpose), depends_on, warning_notes(result, REPLACED_WARNINGS)]
    else:
        after_headline = [depends_on, *(uncertainty_blocks(uncertainty) if uncertainty else ())]
        report = exchanger_blocks if outputs.detail else exchanger_summary
        blocks = report(solution, case, purpose, after_headline)
    if outputs.plot:
        from hxdesign.report.plots.exchanger import plot_exchangers

        plot_exchangers(outputs.plot, [(tube_names(result), solution)], outputs.system, outputs.colour)
    if outputs.csv:
        write_cells(outputs.csv, solution.exchanger)
    if outputs.dxf:
        from hxdesign.report.dxf import write_dxf

        write_dxf(outputs.dxf, solution.exchanger)
    json_data = result.to_dict() | {"sensitivities": [each.to_dict() for each in sensitivities]}
    if uncertainty:
        json_data["uncertainty"] = uncertainty_json(uncertainty)
    outputs.show(json_data, blocks)


def _refuse_files_of_one_bundle(outputs: Outputs) -> None:
    subject = "a chiller, which has two bundles; `report` on one side's own case writes it"
    refuse_given_options(subject, {"--csv": outputs.csv, "--dxf": outputs.dxf})


def _write_chiller_outputs(solution: ChillerSolution, outputs: Outputs) -> None:
    _refuse_files_of_one_bundle(outputs)
    result = solution.result
    blocks: Iterable[Block]
    if outputs.out:
        from hxdesign.report.datasheet import chiller_data_sheet

        write_text(outputs.out, chiller_data_sheet(solution, outputs.system, outputs.colour))
        blocks = [chiller_headline(result), warning_notes(result)]
    else:
        blocks = chiller_blocks(solution) if outputs.detail else chiller_summary(solution)
    if outputs.plot:
        from hxdesign.report.plots.chiller import plot_chiller

        # A bundle that is only assumed is not this machine's, so its tube sheet is left out.
        known = {name: side for name, side in solution.sides.items() if not assumed_sizes(side.exchanger.case)}
        plot_chiller(outputs.plot, solution._replace(sides=known), outputs.system, outputs.colour)
    outputs.show(result.to_dict(), blocks)
