"""Write the outputs of a comparison, an optimisation or a part-load study, of one exchanger or of a chiller."""

from collections.abc import Iterable

from hxdesign.report.chiller_comparison import chiller_comparison_blocks
from hxdesign.report.chiller_optimum import chiller_optimum_blocks
from hxdesign.report.comparison import comparison_blocks, comparison_json, comparison_warnings
from hxdesign.report.content import Block
from hxdesign.report.optimum import optimum_blocks
from hxdesign.report.outputs import Outputs
from hxdesign.report.part_load import chiller_part_load_blocks, exchanger_part_load_blocks
from hxdesign.report.verdict import comparison_headline
from hxdesign.report.warning_notes import REPLACED_WARNINGS
from hxdesign.solve.results.result import Result
from hxdesign.studies.chiller_compare import ChillerComparison
from hxdesign.studies.chiller_partload import ChillerPartLoad
from hxdesign.studies.compare import Comparison
from hxdesign.studies.optimise.chiller_optimum import ChillerOptimum
from hxdesign.studies.optimise.exchanger_optimum import Optimum
from hxdesign.studies.partload import PartLoad
from hxdesign.support.files import write_text


def write_comparison_outputs(comparison: Comparison | ChillerComparison, outputs: Outputs) -> None:
    """When a data sheet is written, the terminal gets only the answer and the warnings."""
    if isinstance(comparison, ChillerComparison):
        if outputs.plot:
            from hxdesign.report.plots.chiller_studies import plot_chiller_comparison

            plot_chiller_comparison(outputs.plot, comparison, outputs.system)
        outputs.show(comparison.to_dict(), chiller_comparison_blocks(comparison))
    else:
        if outputs.plot:
            from hxdesign.report.plots.exchanger import plot_exchangers

            plot_exchangers(outputs.plot, comparison.solutions, outputs.system, outputs.colour)
        blocks: Iterable[Block] = comparison_blocks(comparison, outputs.detail)
        if outputs.out:
            from hxdesign.report.datasheet import comparison_data_sheet

            write_text(outputs.out, comparison_data_sheet(comparison, outputs.system, outputs.colour))
            blocks = [comparison_headline(comparison), comparison_warnings(comparison, REPLACED_WARNINGS)]
        outputs.show(comparison_json(comparison), blocks)


def write_optimum_outputs(optimum: Optimum | ChillerOptimum, outputs: Outputs) -> None:
    if isinstance(optimum, ChillerOptimum):
        if outputs.plot:
            from hxdesign.report.plots.chiller_studies import plot_chiller_optimum

            plot_chiller_optimum(outputs.plot, optimum, outputs.system)
        outputs.show(optimum.to_dict(), chiller_optimum_blocks(optimum))
    else:
        if outputs.plot:
            from hxdesign.report.plots.studies import plot_trade_off

            plot_trade_off(outputs.plot, optimum, outputs.system)
        outputs.show(optimum.to_dict(), optimum_blocks(optimum))


def write_part_load_outputs(study: PartLoad[Result] | ChillerPartLoad, outputs: Outputs) -> None:
    if isinstance(study, ChillerPartLoad):
        if outputs.plot:
            from hxdesign.report.plots.chiller_studies import plot_chiller_part_load

            plot_chiller_part_load(outputs.plot, study)
        outputs.show(study.to_dict(), chiller_part_load_blocks(study))
    else:
        if outputs.plot:
            from hxdesign.report.plots.studies import plot_part_load

            plot_part_load(outputs.plot, study, outputs.system)
        outputs.show(study.to_dict(), exchanger_part_load_blocks(study))
