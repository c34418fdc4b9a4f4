import pytest

from hxdesign.measurements.plant.log_file import read_log
from hxdesign.measurements.runs import INLET, OUTLET, PRESSURE, SATURATION, VOLUME_FLOW
from hxdesign.physics.process import Process
from hxdesign.support.errors import InputError

KEYS = (INLET, OUTLET, SATURATION, PRESSURE, VOLUME_FLOW, "duty")
# The condenser's headings and the evaporator's, in the order of KEYS.
PANELS = [
    (
        "Cond Entering Water Temp (°F)|Cond Leaving Water Temp (°F)|Cond Sat Rfgt Temp (°F)|Cond Rfgt Pressure (psig)|"
        "Cond Water Flow (gpm)|Heat Rejection (MBH)",
        "Evap Entering Water Temp (°F)|Evap Leaving Water Temp (°F)|Evap Sat Rfgt Temp (°F)|Evap Rfgt Pressure (psig)|"
        "Evap Water Flow (gpm)|Chiller Load (tons)",
    ),
    (
        "Return Condenser Liquid Entering Temp F|Leaving Condenser Liquid Temperature F|Condenser Saturation Temp F",
        "Entering Chilled Liquid Temperature F|Leaving Chilled Liquid Temperature F|Evaporator Saturation Temp F",
    ),
    (
        "ECDW [degF]|LCDW [degF]|Condenser Refrig Temp [degF]|Condenser Pressure [psig]",
        "ECHW [degF]|LCHW [degF]|Cooler Refrig Temp [degF]|Cooler Pressure [psig]",
    ),
    (
        "CH1.CWS_T_degC|CH1.CWR_T_degC|CH1.CondSatTemp_degC|CH1.CondPress_kPag|CH1.CW_Flow_L/s",
        "CH1.CHWR_T_degC|CH1.CHWS_T_degC|CH1.EvapSatTemp_degC|CH1.EvapPress_kPag|CH1.CHW_Flow_L/s",
    ),
    (
        "Cooling Water In °C|Cooling Water Out °C|Condensing Temperature °C|Discharge Pressure barg",
        "Chilled Water In °C|Chilled Water Out °C|Evaporating Temperature °C|Suction Pressure barg",
    ),
    ("ECWT (F)|LCWT (F)|Saturated Discharge Temp (F)", "EWT (F)|LWT (F)|Saturated Suction Temp (F)"),
]
DECOYS = (
    "Chilled Water Setpoint (F)|Leaving Chilled Water Temp SP (F)|Cond Approach Temp (F)|Evap Approach (F)|"
    "Oil Temp (F)|Oil Pressure (psig)|Discharge Temp (F)|Suction Temp (F)|Discharge Superheat (F)|Chiller Power (kW)|"
    "Chiller Load (kW)|Cond Differential Pressure (psi)|Cond Water Pressure (psig)|Cond Pressure (psid)|Load (%)|"
    "Cond Liquid Temp (F)|Cond Water ΔT (F)|Tower Leaving Water Temp (F)|Evap Flow Switch|Efficiency (kW/ton)|"
    "Cond Pump Load (kW)|Outdoor Air Temp (F)|Refrigerant Flow (kg/s)|Run Time (h)"
)


def taken(tmp_path, headings, process):
    path = tmp_path / "log.csv"
    path.write_text(f"{headings}\n{'|'.join('50' for _ in headings.split('|'))}\n", encoding="utf-8")
    return read_log(path, process).headings


@pytest.mark.parametrize("process", Process)
@pytest.mark.parametrize("panel", PANELS)
def test_each_exchanger_gets_its_own_columns_and_no_decoy(tmp_path, panel, process):
    expected = dict(zip(KEYS, panel[0 if process.is_condensing else 1].split("|"), strict=False))
    assert taken(tmp_path, "|".join((DECOYS, *panel)), process) == expected


@pytest.mark.parametrize("process", Process)
@pytest.mark.parametrize("panel", PANELS)
def test_the_other_exchangers_log_is_refused(tmp_path, panel, process):
    with pytest.raises(InputError, match="--column water_inlet_temperature="):
        taken(tmp_path, panel[1 if process.is_condensing else 0], process)


def test_cooling_tons_are_not_a_condensers_duty(tmp_path):
    assert "duty" not in taken(
        tmp_path, "ECWT (F)|LCWT (F)|SCT (F)|Tons|Cooling Capacity (kW)|Load (tons)", Process.CONDENSING
    )


def test_a_plain_flow_is_not_guessed_where_both_exchangers_are_logged(tmp_path):
    assert VOLUME_FLOW in taken(tmp_path, "ECWT (F)|LCWT (F)|SCT (F)|Flow (gpm)", Process.CONDENSING)
    assert VOLUME_FLOW not in taken(tmp_path, "ECWT (F)|LCWT (F)|SCT (F)|Flow (gpm)|LCHW (F)", Process.CONDENSING)
    assert VOLUME_FLOW not in taken(tmp_path, "ECWT (F)|LCWT (F)|SCT (F)|Water Flow (gpm)|LCHW (F)", Process.CONDENSING)
