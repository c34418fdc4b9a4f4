import pytest
from jobs import job
from pytest import approx

import hxdesign
from hxdesign.solve.as_built import Hardware
from hxdesign.solve.unknowns import solve

HARDWARE = ("tube_count", "shell_diameter_m", "vapour_nozzle_diameter_m", "subcooler_tubes", "support_spacing_m")


@pytest.mark.slow
def test_a_machine_as_built_keeps_its_shell_and_its_subcooler_at_another_load():
    case = job(refrigerant={"subcooling": "3 K"}, bundle={"rows": None})
    design = solve(case, "count")
    light_load = {
        "duty": "700 kW",
        "refrigerant.saturation_temperature": None,
        "bundle.count": design.result.tube_count,
    }
    free = hxdesign.rate(hxdesign.load_case(case, light_load | {"refrigerant.subcooling": "0.5 K"}))
    held = hxdesign.rate(hxdesign.load_case(case, light_load | Hardware.of_solution(design).typed_values()))
    assert free.subcooler_tubes != design.result.subcooler_tubes
    assert [getattr(held, key) for key in HARDWARE] == approx([getattr(design.result, key) for key in HARDWARE])
