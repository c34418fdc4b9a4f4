"""A batch of operating points on one bundle, solved in one call of the kernel.

A point that the kernel does not settle is left out of the batch, and the caller solves it alone.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hxdesign.case.fields import Flow
from hxdesign.case.model import Case
from hxdesign.exchangers.assembly.conditions import Conditions, OperatingPoint
from hxdesign.exchangers.assembly.exchanger import Exchanger, build_on_layout
from hxdesign.exchangers.assembly.readout import Rating
from hxdesign.exchangers.geometry.layout import Layout, lay_out
from hxdesign.march import records
from hxdesign.march.entry import SAME_TUBES
from hxdesign.physics.fluids import lookup
from hxdesign.solve.capacity import request_for
from hxdesign.support.arrays import Floats, Integers, Records, column, pack

# The keys of a case that make up its operating point, in the order of an OperatingPoint. They may differ from point
# to point, and so may the keys that ``_tube_constants`` reads.
OPERATING = (
    "duty",
    "refrigerant.saturation_temperature",
    "water.inlet_temperature",
    "water.outlet_temperature",
    "water.flow",
)
# For each key of the case that varies, its SI value at every point.
Values = Mapping[str, Floats]

# A point this close to being impossible, in K, is solved alone, so that the usual checks decide about it.
_WATER_CLEARANCE = 1e-3
_APPROACH_CLEARANCE = 1e-6
# The vapour's properties change smoothly, so this many saturation temperatures are enough to rank the points.
_VAPOUR_KNOTS = 5


class SolvedPoints(NamedTuple):
    """Solved points that share one shell. The output, margin and capacity have an entry for each of ``points``."""

    exchanger: Exchanger
    points: Integers
    output: records.BatchOutput
    margin: Floats  # NaN unless four quantities are given
    capacity: Floats

    def select(self, keep: NDArray[np.bool_]) -> "SolvedPoints":
        if keep.all():
            return self
        output = records.BatchOutput(*(np.asarray(part)[keep] for part in self.output))  # type: ignore[arg-type]
        return SolvedPoints(self.exchanger, self.points[keep], output, self.margin[keep], self.capacity[keep])

    def rating(self, entry: int, case: Case) -> Rating:
        """One entry as a Rating, from which a Result can be made. ``case`` is that point's own.

        A batch does not keep each point's cells, so this Rating cannot be drawn tube by tube.
        """
        exchanger, output, water = self.exchanger, self.output, case.water
        saturation = case.refrigerant.saturation_temperature or exchanger.conditions.point.saturation
        flow = Flow(*water.flow) if water.flow else None
        point = OperatingPoint(case.duty, saturation, water.inlet_temperature, water.outlet_temperature, flow)
        model = exchanger.model._replace(
            answer=output.answer[entry : entry + 1],  # type: ignore[index,arg-type]
            totals=output.totals[entry : entry + 1],  # type: ignore[index,arg-type]
            ranges_used=output.ranges_used[entry],  # type: ignore[arg-type]
            passes=output.passes[entry],  # type: ignore[arg-type]
            channels=output.channels[entry],  # type: ignore[arg-type]
            rows=output.rows[entry],  # type: ignore[arg-type]
        )
        conditions = replace(exchanger.conditions, case=case, point=point)
        at_point = replace(exchanger, conditions=conditions, case=case, model=model)
        if point.has_four_known_quantities:
            return Rating(at_point, float(self.margin[entry]), float(self.capacity[entry]))
        return Rating(at_point)


def can_batch(point: OperatingPoint) -> bool:
    """The kernel finds a saturation temperature, a duty or a margin by itself, but not a flow or an inlet."""
    return point.saturation is None or point.has_four_known_quantities or (point.duty is None and point.outlet is None)


def _first_goal(point: OperatingPoint) -> int:
    if point.saturation is None:
        return records.SATURATION
    if point.has_four_known_quantities:
        return records.BALANCE
    return records.CAPACITY


def requests_at_points(
    conditions: Conditions, values: Values, count: int, tolerance: float
) -> Records[records.SolveRequest]:
    point = conditions.point
    requests = pack([request_for(_first_goal(point), point)._replace(tolerance=tolerance)]).repeat(count)
    flow_field = "volume_flow" if point.flow and point.flow.by_volume else "mass_flow"
    fields = ("duty", "saturation_temperature", "inlet_temperature", "outlet_temperature", flow_field)
    for key, field in zip(OPERATING, fields, strict=True):
        if key in values:
            requests[field] = values[key]
    return requests  # type: ignore[return-value]


def _tube_constants(conditions: Conditions, values: Values, count: int) -> Records[records.TubeConstants]:
    """The tubes' constants at each point, if the fouling or a factor on a coefficient varies."""
    if values.keys() <= set(OPERATING):
        return SAME_TUBES
    case = conditions.case
    constants = np.tile(conditions.tube_constants, (count, 1))
    fouling = values.get("water.fouling", conditions.setup.fouling)
    for index, (key, tube) in enumerate(zip(("bundle.tube", "bundle.lower_tube"), case.bundle.tubes, strict=False)):
        of_tube = constants[:, index]
        of_tube["water_fouling"] = fouling * tube.outside_diameter / tube.inside_diameter
        of_tube["inside_multiplier"] = values.get(f"{key}.inside_multiplier", tube.inside_multiplier)
        if f"{key}.friction_multiplier" in values:
            of_tube["friction_multiplier"] *= values[f"{key}.friction_multiplier"] / tube.friction
        of_tube["htc_factor"] = values.get(f"{key}.htc_factor", tube.htc_factor)
        of_tube["htc_factor"] *= values.get("refrigerant.htc_factor", case.refrigerant.htc_factor)
    return constants  # type: ignore[return-value]


def is_clearly_possible(conditions: Conditions, answers: Records[records.SolvedState]) -> NDArray[np.bool_]:
    """Which points pass the checks of a single solve with room to spare."""
    saturation = column(answers, "saturation_temperature")
    inlet = column(answers, "inlet_temperature")
    outlet = column(answers, "outlet_temperature")
    table, coolant = conditions.refrigerant, conditions.coolant
    least_approach: Floats | float = _APPROACH_CLEARANCE
    if not conditions.is_condenser and conditions.point.has_four_known_quantities:
        # A single solve checks the outlet before it knows the friction, which warms an evaporator's water.
        least_approach = 2 * column(answers, "friction_rise") + _APPROACH_CLEARANCE
    return np.logical_and.reduce(  # type: ignore[no-any-return]
        [
            column(answers, "status") == records.SOLVED,
            (table.lowest < saturation) & (saturation < table.highest),
            saturation < (conditions.case.refrigerant.inlet_temperature or np.inf),
            np.minimum(inlet, outlet) > max(coolant.lowest, coolant.freezing_point) + _WATER_CLEARANCE,
            np.maximum(inlet, outlet) < coolant.highest - _WATER_CLEARANCE,
            conditions.sign * (outlet - inlet) > _WATER_CLEARANCE,
            conditions.sign * (saturation - outlet) > least_approach,
        ]
    )


def _find_margins(
    exchanger: Exchanger, requests: Records[records.SolveRequest], constants: Records[records.TubeConstants]
) -> tuple[records.BatchOutput, Floats, Floats]:
    """The output, the margins and the capacities. These are the steps of ``find_margin``, for all points at once."""
    # The water's energy balance completes the operating point.
    water = exchanger.solve_points(requests, constants).answer
    duty = column(water, "duty")
    for name in ("duty", "inlet_temperature", "mass_flow"):
        requests[name] = column(water, name)
    requests["feed_duty"] = duty
    requests["missing"] = records.OUTLET
    requests["volume_flow"] = 0.0

    # The capacity is what the whole surface does.
    requests["goal"] = records.CAPACITY
    at_capacity = exchanger.solve_points(requests, constants).answer
    capacity = column(at_capacity, "duty")
    is_settled = (column(water, "status") == records.BALANCED) & (column(at_capacity, "status") == records.SOLVED)

    # The margin follows from the fraction of the length that does exactly the duty.
    guess = np.where(is_settled, duty / capacity, 1.0)
    requests["goal"] = records.ACTIVE_LENGTH
    requests["active_length_fraction"] = guess
    shortened = exchanger.solve_points(requests, constants).answer
    length_fraction = column(shortened, "active_length_fraction")
    is_settled &= column(shortened, "status") == records.SOLVED
    is_settled &= (length_fraction < 1) == (guess < 1)  # a drying film has a second root on the wrong side of 1

    # The state that is reported has the whole length, with the spare surface as extra resistance.
    requests["goal"] = records.DERATING
    requests["active_length_fraction"] = 1.0
    requests["derating"] = np.where(is_settled, length_fraction, 1.0)
    output = exchanger.solve_points(requests, constants)
    column(output.answer, "status")[~is_settled] = records.NOT_CONVERGED
    return output, 1 / length_fraction - 1, capacity


def _solve_on_layout(
    conditions: Conditions, layout: Layout, points: Integers, values: Values, tolerance: float
) -> SolvedPoints:
    exchanger = build_on_layout(conditions, layout, conditions.case.bundle.length or 0.0)
    count = len(points)
    values_here = {key: array[points] for key, array in values.items()}
    requests = requests_at_points(conditions, values_here, count, tolerance)
    constants = _tube_constants(conditions, values_here, count)
    if conditions.point.has_four_known_quantities and conditions.point.saturation:
        output, margin, capacity = _find_margins(exchanger, requests, constants)
    else:
        output = exchanger.solve_points(requests, constants)
        margin = capacity = np.full(count, np.nan)
    solved = SolvedPoints(exchanger, points, output, margin, capacity)
    return solved.select(is_clearly_possible(conditions, output.answer))


def _vapour_load(conditions: Conditions, duty: Floats, saturation: Floats) -> Floats:
    """A number for each point that is proportional to the room that its vapour needs."""
    knots = np.linspace(saturation.min(), saturation.max(), _VAPOUR_KNOTS)
    per_watt = [
        conditions.vapour(1.0, lookup.saturation_in_python(conditions.refrigerant, temperature)).rising_area(1.0)
        for temperature in knots.tolist()
    ]
    return duty * np.exp(np.interp(saturation, knots, np.log(per_watt)))


def _needed_layouts(conditions: Conditions, answers: Records[records.SolvedState]) -> list[Layout]:
    """The layout that each point needs.

    The shell grows with the vapour's load. So the points are ranked by that load, and bisection finds the ranks at
    which the shell changes. Only the points that it visits are laid out.
    """
    case = conditions.case
    duty, saturation = column(answers, "duty"), column(answers, "saturation_temperature")
    order = np.argsort(_vapour_load(conditions, duty, saturation)).tolist()

    def layout_at(rank: int) -> Layout:
        vapour = conditions.vapour_at(float(duty[order[rank]]), float(saturation[order[rank]]))
        return lay_out(case, conditions.constraints, case.bundle.given_count or 0, case.bundle.length or 0.0, vapour)

    def layouts_between(low: int, lighter: Layout, high: int, heavier: Layout) -> list[Layout]:
        """For the ranks from ``low`` up to, but not including, ``high``."""
        if lighter.shell == heavier.shell or high - low == 1:
            return [lighter] * (high - low)
        rank = (low + high) // 2
        middle = layout_at(rank)
        return layouts_between(low, lighter, rank, middle) + layouts_between(rank, middle, high, heavier)

    last = len(order) - 1
    heaviest = layout_at(last)
    by_rank = [*layouts_between(0, layout_at(0), last, heaviest), heaviest]
    return [by_rank[rank] for rank in np.argsort(order).tolist()]


def _group_by_shell(layouts: list[Layout]) -> Iterator[tuple[Layout, NDArray[np.bool_]]]:
    """Each different layout, with a mask of the points that need it."""
    shells = np.array([layout.shell for layout in layouts])
    for shell, layout in {layout.shell: layout for layout in layouts}.items():
        yield layout, (shells == shell).all(axis=1)


def solve_batch(start: Exchanger, points: Integers, values: Values, tolerance: float) -> Iterator[SolvedPoints]:
    """Solve each point in the shell that ``rate`` would give it. ``start`` has the shell to try first."""
    conditions, bundle = start.conditions, start.case.bundle
    with np.errstate(all="ignore"):  # points that fail may divide by zero, and they are dropped
        first = _solve_on_layout(conditions, start.layout, points, values, tolerance)
        if bundle.shell_diameter or not len(first.points):
            yield first
            return
        for layout, needs_it in _group_by_shell(_needed_layouts(conditions, first.output.answer)):
            if layout.bore == start.layout.bore or bundle.rows or bundle.tubes_per_row:
                # The rows are the same in this shell, so the first answers hold.
                yield first.select(needs_it)._replace(exchanger=replace(first.exchanger, layout=layout))
                continue
            second = _solve_on_layout(conditions, layout, first.points[needs_it], values, tolerance)
            if len(second.points):
                # A point whose new answer needs yet another shell is left to be solved alone.
                needed = _needed_layouts(conditions, second.output.answer)
                yield second.select(np.array([other.bore == layout.bore for other in needed]))
