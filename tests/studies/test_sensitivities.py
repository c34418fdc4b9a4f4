import pytest
from jobs import CONDENSER, FILM, FLOODED, ROOT, SATURATION, job, rate, size
from pytest import approx

import hxdesign

SAMPLES = ROOT / "tests/samples"
ROUND = {"rows": None, "count": None}


def by_assumption(case, find=None):
    found = {}
    for each in hxdesign.sensitivities(case, find):
        found.setdefault(each["assumption"], []).append(each)
    return found


@pytest.mark.parametrize(
    ("tube", "assumption", "own", "other"),
    [("turbo-csl", "drainage", 497, 454), ("lowfin-56", "new_machine_loss", 457, 582)],
)
def test_the_sizes_on_the_reference_job(tube, assumption, own, other):
    case = job(bundle=ROUND | {"tube": tube})
    assert hxdesign.size(case).tube_count == approx(own, rel=0.015)
    assert by_assumption(case)[assumption][0]["tube_count"] == approx(other, rel=0.015)


def test_a_single_tube_fit_gets_the_steepest_row_effect_as_its_alternative():
    retyped = job(SAMPLES / "no-row-effect.yaml")
    catalogue = hxdesign.size(job(SAMPLES / "no-row-effect.yaml", bundle={"tube": "turbo-csl"}))
    assert by_assumption(retyped)["row_effect"][0]["tube_count"] == approx(catalogue.tube_count, rel=0.01)
    assert "row_effect" not in by_assumption(job(SAMPLES / "no-row-effect.yaml", bundle={"tube.surface": "3d"}))


@pytest.mark.parametrize(
    ("path", "sections", "expected"),
    [
        (CONDENSER, {}, {"drainage", "new_machine_loss"}),
        (CONDENSER, {"bundle": {"drainage": "diagonal"}, "refrigerant": {"fouling": "0 m2K/kW"}}, set()),
        (CONDENSER, {"bundle": {"layout": "inline", "tube": "turbo-chil"}}, {"new_machine_loss", "water_side"}),
        (CONDENSER, {"limits": {"water_pressure_drop": "60 kPa"}}, {"drainage", "new_machine_loss", "pressure_drop"}),
        (FLOODED, {}, {"circulation", "water_side"}),
        (FLOODED, {"refrigerant": {"fluid": "R1234ze(E)", "circulation_ratio": 3}}, {"boiling_curve", "water_side"}),
        (FILM, {}, {"boiling_curve", "water_side"}),
    ],
)
def test_an_assumption_applies_only_where_the_case_leaves_it_open(path, sections, expected):
    assert set(by_assumption(job(path, **sections), "count")) == expected


def test_each_alternative_is_what_typing_it_gives():
    def counts(case, assumption):
        return [each["tube_count"] for each in by_assumption(case, "count")[assumption]]

    weaker = {"tube.inside_multiplier": 0.85 * 2.5, "tube.friction_multiplier": 2.5}
    assert counts(job(FLOODED), "water_side") == [size(FLOODED, bundle=weaker).tube_count]
    typed = [size(FLOODED, refrigerant={"circulation_ratio": ratio}).tube_count for ratio in (1.5, 6)]
    assert counts(job(FLOODED), "circulation") == typed
    assert counts(job(FILM), "boiling_curve") == [size(FILM, refrigerant={"htc_factor": 1.5}).tube_count]
    limited = job(limits={"water_pressure_drop": "70 kPa"})
    assert counts(limited, "pressure_drop") == [size(limits={"water_pressure_drop": "50 kPa"}).tube_count]
    low_pressure = SAMPLES / "low-pressure-boiling.yaml"
    whole_ratio = size(low_pressure, bundle={"tube.boiling.pressure_exponent": 1}).tube_count
    assert counts(job(low_pressure), "boiling_curve") == [whole_ratio]


def test_the_report_has_a_line_for_each_notable_assumption_in_place_of_the_general_warning(run):
    arguments = ("size", CONDENSER, "--set=bundle.tube=turbo-csl")
    text, found = run.text(*arguments), run.json(*arguments)
    assert found["sensitivities"] == hxdesign.sensitivities(job(bundle={"tube": "turbo-csl"}), "count")
    vertical = size(bundle={"tube": "turbo-csl", "drainage": "vertical"}).tube_count
    assert f"If the condensate falls straight down: {vertical} tubes (bundle.drainage)." in text
    assert "estimated_data" in [warning["code"] for warning in found["warnings"]]
    assert "estimates" not in text and "margin: 10" not in text
    assert "It hardly depends on the drainage." in run.text("size", CONDENSER)


@pytest.mark.parametrize(("duty", "is_notable"), [("2100 kW", True), ("900 kW", False)])
def test_a_rating_has_a_line_where_the_temperature_moves_by_a_fifth_of_a_kelvin(run, duty, is_notable):
    own, lossy = (
        rate(duty=duty, refrigerant={"saturation_temperature": None, "fouling": fouling}).saturation_temperature_C
        for fouling in (None, "0.028 m2K/kW")
    )
    assert (lossy - own > 0.2) == is_notable
    text = run.text("rate", CONDENSER, f"--set={SATURATION}=null", f"--set=duty={duty}")
    assert (f"a saturation temperature of {lossy:.4g} degC (refrigerant.fouling)" in text) == is_notable


def test_an_alternative_with_no_solution_says_so(run):
    arguments = ("size", CONDENSER, "--set=limits.shell_diameter=800 mm")
    assert "as two new chillers did: there is no solution" in run.text(*arguments)
    _, lossy = run.json(*arguments)["sensitivities"]
    assert lossy["tube_count"] is None and "limits.shell_diameter" in lossy["error"]
