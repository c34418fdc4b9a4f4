"""A batch of operating points on one bundle, solved in the kernel. Any that it leaves are for a search of their own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.conditions import Conditions, OperatingPoint
from hxdesign.exchangers.assembly.exchanger import Exchanger, on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.march import records as r
from hxdesign.march.entry import SAME_LAWS
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import question
from hxdesign.support.arrays import Floats, Integers, Records, column, pack

# The keys of a case that may differ from point to point: these, in the order of a Point, and those in ``_laws``.
OPERATING = (
    "duty",
    "refrigerant.saturation_temperature",
    "water.inlet_temperature",
    "water.outlet_temperature",
    "water.flow",
)
Values = Mapping[str, Floats]


class Solved(NamedTuple):
    """Points that share a shell. The journal and the margins have an entry for each of ``points``."""

    exchanger: Exchanger
    points: Integers
    journal: r.BatchOutput
    margin: Floats  # NaN unless four quantities are given
    capacity: Floats

    def only(self, keep: NDArray[np.bool_]) -> "Solved":
        if keep.all():
            return self
        journal = r.BatchOutput(*(np.asarray(records)[keep] for records in self.journal))  # type: ignore[arg-type]
        return Solved(self.exchanger, self.points[keep], journal, self.margin[keep], self.capacity[keep])

    def rating(self, entry: int, case: Case) -> Rating:
        """For a Result. ``case`` is that point's own. Its cells are not kept."""
        exchanger, (answer, totals, reaches, passes, channels, rows) = self.exchanger, self.journal
        refrigerant, water = case.refrigerant, case.water
        saturation = refrigerant.saturation_temperature or exchanger.conditions.point.saturation
        point = OperatingPoint(
            case.duty, saturation, water.inlet_temperature, water.outlet_temperature, water.flow and Flow(*water.flow)
        )
        at = slice(entry, entry + 1)
        records = {"answer": answer[at], "totals": totals[at]}  # type: ignore[index]
        records |= {
            "reaches": reaches[entry],
            "passes": passes[entry],
            "channels": channels[entry],
            "rows": rows[entry],
        }
        model = exchanger.model._replace(**records)  # type: ignore[arg-type]
        alone = replace(
            exchanger, conditions=replace(exchanger.conditions, case=case, point=point), case=case, model=model
        )
        return (
            Rating(alone, float(self.margin[entry]), float(self.capacity[entry]))
            if point.has_four_known_quantities
            else Rating(alone)
        )


def can_batch(point: OperatingPoint) -> bool:
    """The kernel finds a saturation temperature, a duty or a margin by itself, but not a flow or an inlet."""
    return point.saturation is None or point.has_four_known_quantities or (point.duty is None and point.outlet is None)


def _questions(conditions: Conditions, values: Values, count: int, tolerance: float) -> Records[r.SolveRequest]:
    point = conditions.point
    goal = r.SATURATION if point.saturation is None else r.BALANCE if point.has_four_known_quantities else r.CAPACITY
    questions = pack([question(goal, point)._replace(tolerance=tolerance)]).repeat(count)
    flow = "volume_flow" if point.flow and point.flow.by_volume else "mass_flow"
    for key, field in zip(
        OPERATING, ("duty", "saturation_temperature", "inlet_temperature", "outlet_temperature", flow), strict=True
    ):
        if key in values:
            questions[field] = values[key]
    return questions  # type: ignore[return-value]


def _laws(conditions: Conditions, values: Values, count: int) -> Records[r.TubeConstants]:
    if values.keys() <= set(OPERATING):
        return SAME_LAWS
    case, laws = conditions.case, np.tile(conditions.laws, (count, 1))
    for which, (name, tube) in enumerate(zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False)):
        own, fouling = laws[:, which], values.get("water.fouling", conditions.setup.fouling)
        own["water_fouling"] = fouling * tube.outside_diameter / tube.inside_diameter
        own["inside_multiplier"] = values.get(f"{name}.inside_multiplier", tube.inside_multiplier)
        own["htc_factor"] = values.get(f"{name}.htc_factor", tube.htc_factor)
        own["htc_factor"] *= values.get("refrigerant.htc_factor", case.refrigerant.htc_factor)
    return laws  # type: ignore[return-value]


def _is_possible(conditions: Conditions, answers: Records[r.SolvedState]) -> NDArray[np.bool_]:
    """What ``conditions_of`` and ``settle`` check, with room to spare, so that they judge every close call."""
    saturation, inlet, outlet = (column(answers, f"{name}_temperature") for name in ("saturation", "inlet", "outlet"))
    table, coolant, sign = conditions.refrigerant, conditions.coolant, conditions.sign
    return np.logical_and.reduce(  # type: ignore[no-any-return]
        [
            column(answers, "status") == r.SOLVED,
            (table.lowest < saturation) & (saturation < table.highest),
            saturation < (conditions.case.refrigerant.inlet_temperature or np.inf),
            np.minimum(inlet, outlet) > max(coolant.lowest, coolant.freezing_point) + 1e-3,
            np.maximum(inlet, outlet) < coolant.highest - 1e-3,
            sign * (outlet - inlet) > 1e-3,
            sign * (saturation - outlet)
            > 2
            * column(answers, "friction_rise")
            * (not conditions.is_condenser)
            * conditions.point.has_four_known_quantities
            + 1e-6,
        ]
    )


def _margins(
    exchanger: Exchanger, questions: Records[r.SolveRequest], laws: Records[r.TubeConstants]
) -> tuple[r.BatchOutput, Floats, Floats]:
    """The steps of ``find_margin``, each for all the points at once."""
    water = exchanger.ask_each(questions, laws).answer
    for name in ("duty", "inlet_temperature", "mass_flow"):
        questions[name] = column(water, name)
    questions["feed_duty"], questions["missing"], questions["volume_flow"] = column(water, "duty"), r.OUTLET, 0.0
    questions["goal"] = r.CAPACITY
    most = exchanger.ask_each(questions, laws).answer
    is_sound = (column(water, "status") == r.BALANCED) & (column(most, "status") == r.SOLVED)
    guess = np.where(is_sound, column(water, "duty") / column(most, "duty"), 1.0)
    questions["goal"], questions["active_length_fraction"] = r.ACTIVE_LENGTH, guess
    active = exchanger.ask_each(questions, laws).answer
    share = column(active, "active_length_fraction")
    is_sound &= (column(active, "status") == r.SOLVED) & ((share < 1) == (guess < 1))
    questions["goal"], questions["active_length_fraction"], questions["derating"] = (
        r.DERATING,
        1.0,
        np.where(is_sound, share, 1.0),
    )
    journal = exchanger.ask_each(questions, laws)
    column(journal.answer, "status")[~is_sound] = r.UNSETTLED
    return journal, 1 / share - 1, column(most, "duty")


def _on_layout(conditions: Conditions, layout: Layout, points: Integers, values: Values, tolerance: float) -> Solved:
    exchanger = on_layout(conditions, layout, conditions.case.bundle.length or 0.0)
    own, count = {key: array[points] for key, array in values.items()}, len(points)
    questions, laws = _questions(conditions, own, count, tolerance), _laws(conditions, own, count)
    if conditions.point.has_four_known_quantities and conditions.point.saturation:
        solved = Solved(exchanger, points, *_margins(exchanger, questions, laws))
    else:
        solved = Solved(exchanger, points, exchanger.ask_each(questions, laws), *np.full((2, count), np.nan))
    return solved.only(_is_possible(conditions, solved.journal.answer))


def vapour_load(conditions: Conditions, duty: Floats, saturation: Floats) -> Floats:
    """It goes as the room that the vapour needs."""
    knots = np.linspace(saturation.min(), saturation.max(), 5)
    per_watt = [
        conditions.vapour(1.0, lookup.saturation_here(conditions.refrigerant, at)).rising_area(1.0)
        for at in knots.tolist()
    ]
    return duty * np.exp(np.interp(saturation, knots, np.log(per_watt)))


def _layouts(conditions: Conditions, answers: Records[r.SolvedState]) -> list[Layout]:
    """The shell that each point needs. It grows with the vapour, so only the points round each change are laid out."""
    case, duty, saturation = conditions.case, column(answers, "duty"), column(answers, "saturation_temperature")
    order = np.argsort(vapour_load(conditions, duty, saturation)).tolist()

    def laid(place: int) -> Layout:
        vapour = conditions.vapour_at(float(duty[order[place]]), float(saturation[order[place]]))
        return lay_out(case, conditions.frame, case.bundle.given_count or 0, case.bundle.length or 0.0, vapour)

    def between(low: int, lighter: Layout, high: int, heavier: Layout) -> list[Layout]:
        if lighter.bore == heavier.bore or high - low == 1:
            return [lighter] * (high - low)
        middle = laid(place := (low + high) // 2)
        return between(low, lighter, place, middle) + between(place, middle, high, heavier)

    heaviest = laid(len(order) - 1)
    by_load = [*between(0, laid(0), len(order) - 1, heaviest), heaviest]
    return [by_load[place] for place in np.argsort(order).tolist()]


def _by_shell(layouts: list[Layout]) -> Iterator[tuple[Layout, NDArray[np.bool_]]]:
    bores = np.array([layout.bore for layout in layouts])
    for bore, layout in {layout.bore: layout for layout in layouts}.items():
        yield layout, bores == bore


def solve_batch(start: Exchanger, points: Integers, values: Values, tolerance: float) -> Iterator[Solved]:
    """Each point in the shell that ``rate`` would give it. ``start`` has the shell to try first."""
    conditions, bundle = start.conditions, start.case.bundle
    with np.errstate(all="ignore"):  # in points that fail, which are dropped
        first = _on_layout(conditions, start.layout, points, values, tolerance)
        if bundle.shell_diameter or not len(first.points):
            yield first
            return
        for layout, needs_it in _by_shell(_layouts(conditions, first.journal.answer)):
            if layout.bore == start.layout.bore or bundle.rows or bundle.tubes_per_row:
                yield first.only(needs_it)._replace(exchanger=replace(first.exchanger, layout=layout))
            elif len((again := _on_layout(conditions, layout, first.points[needs_it], values, tolerance)).points):
                yield again.only(
                    np.array([each.bore == layout.bore for each in _layouts(conditions, again.journal.answer)])
                )
