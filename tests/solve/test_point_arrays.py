import numpy as np
import pandas
import pint
import pytest
from jobs import job

import hxdesign


def rate_many(**arguments):
    return hxdesign.rate_many(job(refrigerant={"saturation_temperature": None}), **arguments)


def test_a_masked_point_is_unsolved():
    points = rate_many(duty_W=np.ma.array([1_000_000, 1_500_000], mask=[False, True]))
    assert points["solved"].tolist() == [True, False]


@pytest.mark.slow
def test_a_pint_quantity_is_converted_or_refused():
    quantity = pint.UnitRegistry().Quantity
    points = rate_many(duty_W=quantity([1000.0], "kW"), water_inlet_temperature_C=quantity(86.0, "degF"))
    assert points["duty_W"] == pytest.approx([1e6])
    assert points["water_inlet_temperature_C"] == pytest.approx([30])
    with pytest.raises(hxdesign.InputError, match="cannot be converted to kg/s"):
        rate_many(water_flow_kg_s=quantity([400.0], "m**3/hour"))


def test_series_must_share_an_index():
    duty = pandas.Series([1e6, 2e6])
    inlet = pandas.Series([25.0, 30.0])
    assert rate_many(duty_W=duty, water_inlet_temperature_C=inlet)["solved"].all()
    with pytest.raises(hxdesign.InputError, match="another index than duty_W"):
        rate_many(duty_W=duty, water_inlet_temperature_C=inlet[::-1])


def test_threads_may_be_a_numpy_integer():
    assert rate_many(duty_W=[1e6, 2e6], threads=np.int64(2))["solved"].all()
