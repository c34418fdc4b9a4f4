"""The way into the kernel: questions about one bundle, each starting from the answer to the one before."""

from hxdesign.march import records as r
from hxdesign.march import water
from hxdesign.march.iteration import iterate
from hxdesign.support.arrays import Records, zeros
from hxdesign.support.jit import compiled, entry_point
from hxdesign.support.linking import copy_record


def journal_for(questions: int, passes: int, laws: int, rows: int) -> r.BatchOutput:
    return r.BatchOutput(
        zeros(r.SolvedState, questions),
        zeros(r.Totals, questions),
        zeros(r.RangeUsed, (questions, laws)),
        zeros(r.Pass, (questions, passes)),
        zeros(r.Channel, (questions, passes * laws)),
        zeros(r.RowState, (questions, rows)),
    )


NO_JOURNAL = journal_for(0, 0, 0, 0)
SAME_LAWS = zeros(r.TubeConstants, (0, 0))


@compiled
def _forget_guesses(model: r.Model) -> None:
    for tube in range(model.cells.shape[0]):
        for segment in range(model.cells.shape[1]):
            cell = model.cells[tube, segment]
            cell.share = cell.warming = cell.flux = cell.water_resistance = 0.0


@compiled
def _copy_out(model: r.Model, journal: r.BatchOutput, number: int) -> None:
    copy_record(model.answer[0], journal.answer[number])
    copy_record(model.totals[0], journal.totals[number])
    laws = len(model.laws)
    for which in range(laws):
        copy_record(model.reaches[which], journal.reaches[number, which])
    for index in range(len(model.passes)):
        copy_record(model.passes[index], journal.passes[number, index])
        for which in range(laws):
            copy_record(model.channels[index, which], journal.channels[number, index * laws + which])
    for index in range(len(model.rows)):
        copy_record(model.rows[index], journal.rows[number, index])


@entry_point
def solve_points(
    model: r.Model, questions: Records[r.SolveRequest], laws: Records[r.TubeConstants], journal: r.BatchOutput
) -> None:
    """Find each question's goal. With ``laws`` [question, law], the model's own are only room for each in turn."""
    answer = model.answer[0]
    water.count_tubes(model)
    for number in range(len(questions)):
        question = questions[number]
        for which in range(laws.shape[1]):
            copy_record(laws[number, which], model.laws[which])
        model.iteration[0].follows = number > 0 and answer.status == r.SOLVED
        answer.duty, answer.saturation_temperature = question.duty, question.saturation_temperature
        answer.inlet_temperature, answer.outlet_temperature = question.inlet_temperature, question.outlet_temperature
        answer.mass_flow, answer.film_reynolds = question.mass_flow, model.feed[0].film_reynolds
        answer.active_length_fraction, answer.derating = question.active_length_fraction, question.derating
        answer.status = iterate(model, question)
        if answer.status != r.SOLVED and answer.status != r.BALANCED:
            _forget_guesses(model)
        if len(journal.answer):
            _copy_out(model, journal, number)
