"""One solved job, sent to its outputs."""

from hxdesign.chiller.chiller_result import ChillerSolution
from hxdesign.report import chiller, exchanger, json_csv
from hxdesign.report.outputs import Outputs
from hxdesign.report.uncertainty import spread_blocks, spread_json
from hxdesign.studies.single_case import SolvedCase
from hxdesign.support.files import write_text


def write_outputs(appraisal: SolvedCase | ChillerSolution, outputs: Outputs) -> None:
    if isinstance(appraisal, ChillerSolution):
        chiller.write_outputs(appraisal, outputs)
        return
    case, purpose, solution, spread = appraisal
    result, blocks = (
        solution.result,
        exchanger.blocks(solution, case, purpose, *(spread_blocks(spread) if spread else ())),
    )
    if outputs.out:
        from hxdesign.report.datasheet import data_sheet

        write_text(outputs.out, data_sheet(solution, case, purpose, outputs.system, outputs.colour))
        blocks = iter((exchanger.answer(result, case, purpose), exchanger.warnings(result)))
    if outputs.plot:
        from hxdesign.report.plots.exchanger import write_pictures

        write_pictures(outputs.plot, [(exchanger.tubes_of(result), solution)], outputs.system, outputs.colour)
    if outputs.csv:
        json_csv.write_cells(outputs.csv, solution.exchanger)
    if outputs.dxf:
        from hxdesign.report.dxf import write_dxf

        write_dxf(outputs.dxf, solution.exchanger)
    outputs.show(result.to_dict() | ({"uncertainty": spread_json(spread)} if spread else {}), blocks)
