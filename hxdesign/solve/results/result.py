"""What a solve gives its user. The fields are the JSON's keys: always SI, with the unit in the name."""

from dataclasses import dataclass, fields
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from hxdesign.exchangers.checks import ResultWarning
from hxdesign.support.display import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The fields, of an exchanger's result or a chiller's, that hold more than one value and so have no cell in a table.
_NESTED_FIELDS = (
    "resistances_m2K_W",
    "water_passes",
    "rows",
    "warnings",
    "versions",
    "assumed",
    "power_per_kelvin",
    "evaporator",
    "condenser",
)


class Row(NamedTuple):
    """One row of tubes. Its figures are means over the tubes that are in service."""

    tubes: int
    heat_flux_W_m2: float
    shell_htc_W_m2K: float
    film_re_top: float
    film_re_bottom: float
    wetted_fraction: float
    saturation_temperature_C: float
    duty_W: float
    tube: str
    flow_mode: str | None
    quality: float | None
    void_fraction: float | None
    vapour_velocity_m_s: float | None
    slung_fraction: float | None = None


class WaterPass(NamedTuple):
    """One pass of the water, with the highest velocity and the lowest Reynolds number among its tubes."""

    tubes: int
    inlet_temperature_C: float
    outlet_temperature_C: float
    velocity_m_s: float
    reynolds: float
    pressure_drop_Pa: float
    duty_W: float


class Resistances(NamedTuple):
    """The resistances in series, on the envelope area. Each is its mean temperature drop over the mean flux."""

    water: float
    water_fouling: float
    wall: float
    shell_fouling: float
    shell: float


@dataclass(frozen=True)
class BaseResult:
    """What the results of an exchanger and of a chiller can both do."""

    def to_dict(self) -> dict[str, Any]:
        """The JSON object, as plain Python."""
        return {field.name: _as_builtin(getattr(self, field.name)) for field in fields(self)}

    def figure(self, units: System = "si") -> "Figure":
        """The pictures of ``--plot``, as a matplotlib figure."""
        from hxdesign.report.notebook import figure_of

        return figure_of(self, self.__dict__.get("_origin"), units)

    @classmethod
    @cache
    def _flat_keys(cls) -> tuple[str, ...]:
        """The names of the values that fit in one cell of a table."""
        return tuple(field.name for field in fields(cls) if field.name not in _NESTED_FIELDS)

    def _flat(self) -> dict[str, Any]:
        values = vars(self)
        return {key: values.get(key) for key in self._flat_keys()}

    def _repr_html_(self) -> str:
        from hxdesign.report.notebook import html_of

        return html_of(self)


@dataclass(frozen=True)
class Result(BaseResult):
    """A solved exchanger. A field that does not apply is None; docs/results.md describes each.

    If ``assumed`` names the tube, the count or the length, each figure that depends on it is None too, whatever its
    annotation says.
    """

    name: str
    type: str
    fluid: str
    tube: str
    lower_tube: str | None
    lower_rows: int | None
    tube_count: int
    tube_length_m: float
    passes: int
    shell_diameter_m: float
    area_m2: float
    tube_mass_kg: float
    duty_W: float
    margin: float | None
    capacity_W: float | None
    decided_by: str | None
    saturation_temperature_C: float
    saturation_pressure_Pa: float
    refrigerant_flow_kg_s: float
    water_inlet_temperature_C: float
    water_outlet_temperature_C: float
    water_flow_kg_s: float
    water_volume_flow_m3_s: float
    water_velocity_m_s: float
    water_pressure_drop_Pa: float
    nozzle_pressure_drop_Pa: float | None
    pumping_power_W: float
    friction_heating_K: float
    approach_K: float
    mean_temperature_difference_K: float
    overall_htc_W_m2K: float
    required_htc_W_m2K: float
    shell_htc_W_m2K: float
    water_htc_W_m2K: float
    water_htc_bore_W_m2K: float
    resistances_m2K_W: Resistances
    superheat_K: float | None
    subcooling_K: float | None
    subcooler_tubes: int | None
    subcooler_duty_W: float | None
    subcooler_area_m2: float | None
    retention_angle_deg: float | None
    liquid_head_K: float | None
    coldest_wall_temperature_C: float | None
    wetted_fraction: float
    liquid_left_kg_s: float | None
    feed_kg_s: float | None
    feed_ratio: float | None
    feed_film_re: float | None
    least_wet_feed_ratio: float | None
    least_wet_film_re: float | None
    dry_out_loss_W: float | None
    total_tube_length_m: float
    liquid_temperature_C: float | None
    subcooler_pressure_drop_Pa: float | None
    subcooler_baffle_spacing_m: float | None
    vapour_space_m: float
    shell_tube_capacity: int
    support_plates: int
    support_spacing_m: float
    natural_frequency_Hz: float
    critical_velocity_ratio: float
    vapour_nozzle_diameter_m: float
    saturation_loss_K: float
    refrigerant_charge_kg: float
    water_volume_m3: float
    liquid_level_m: float
    water_passes: tuple[WaterPass, ...]
    rows: tuple[Row, ...]
    warnings: tuple[ResultWarning, ...]
    versions: dict[str, str]
    eliminator: bool | None = None
    needed_shell_diameter_m: float | None = None
    water_pressure_drop_low_Pa: float | None = None
    water_pressure_drop_high_Pa: float | None = None
    subcooler_velocity_m_s: float | None = None
    next_shell_diameter_m: float | None = None
    next_shell_tube_count: int | None = None
    row_effect_factor: float | None = None
    surface_factor: float | None = None
    pressure_drop_factor: float | None = None
    assumed: tuple[str, ...] = ()
    added_surface: float | None = None


def keep_origin(result: BaseResult, origin: object) -> None:
    """Attach what the result's figure is drawn from. It is not a field, so it is not compared or written out."""
    result.__dict__["_origin"] = origin


def row_of(result: BaseResult | None, kind: type[BaseResult]) -> dict[str, Any]:
    """The result as one line of a table. With no result, every cell is blank."""
    if result is None:
        return dict.fromkeys((*kind._flat_keys(), "warnings"))
    return result._flat() | {"warnings": " | ".join(text for _, text in vars(result)["warnings"])}


def _as_builtin(value: Any) -> Any:
    """Convert to exact built-in types, because a safe YAML dump refuses even a subclass of str or float."""
    if value is None or type(value) in (float, int, str, bool):
        return value
    if isinstance(value, BaseResult):
        return value.to_dict()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _as_builtin(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_as_builtin(item) for item in value]
    if isinstance(value, str):
        return str(value)
    return value.item() if hasattr(value, "item") else value
