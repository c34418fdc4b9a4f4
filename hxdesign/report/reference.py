"""The listings that `hxdesign tubes` and `hxdesign fluids` print."""

from collections.abc import Iterable, Iterator
from typing import Any

from hxdesign.case.tubes.catalogue import catalogue, catalogue_name
from hxdesign.case.tubes.supplier_data import fit_power_law
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.exchangers.assembly.tube_constants import tested_flux
from hxdesign.exchangers.cases import TYPES
from hxdesign.physics.fluids.names import COOLANTS, GLIDING_BLENDS, REFRIGERANTS
from hxdesign.report.content import Block, Facts, Grid, Heading, Line, Notes
from hxdesign.report.outputs import Outputs
from hxdesign.report.tube_text import describe_diameters, describe_shell_side, describe_water_side, keys_by_source
from hxdesign.support.display import celsius, format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, quoted, suggest


def _describe_test_range(side: Condensing | Boiling) -> str:
    parts: list[str] = []
    if side.fluid and side.temperature:
        parts.append(format_message("{} at {}", side.fluid, format_quantity(side.temperature, "temperature")))
    if flux := tested_flux(side):
        parts.append(format_message("{} to {}", *(format_quantity(end, "flux", 3) for end in flux)))
    if side.max_film_reynolds:
        parts.append(f"film Re up to {side.max_film_reynolds:.0f}")
    if isinstance(side, Boiling) and side.film_only:
        parts.append("falling film only")
    template = "; ".join("{}" for _ in parts)  # Joining the parts themselves would lose their I-P wording.
    return format_message(template, *parts)


def tube_lines(tube: Tube) -> Iterator[Line]:
    mass = format_quantity(tube.linear_mass, "mass_per_length", 3)
    yield Line("Outside, root, bore", format_message("{}; {}", describe_diameters(tube), mass))
    if tube.surface:
        yield Line("Surface", tube.surface)
    yield Line("Water side", describe_water_side(tube))
    for label, side in (("Condensing", tube.condensing), ("Boiling", tube.boiling)):
        if side:
            yield Line(label, describe_shell_side(side))
            if isinstance(side, Condensing) and side.curve:
                miss = fit_power_law(side.curve).worst_miss(side.curve)
                yield Line("  fitted", f"to {len(side.curve)} points, with a largest error of {100 * miss:+.1f} %")
            if tested := _describe_test_range(side):
                yield Line("  tested", tested)
    for source, keys in keys_by_source(tube).items():
        yield Line(source.status.capitalize(), f"{', '.join(keys)}: {source.source}")


def _catalogue_blocks() -> Iterator[Block]:
    tubes = [catalogue_tube(name) for name in catalogue()]
    for tube in tubes:
        yield Facts(f"{tube.name}: {tube.description}", list(tube_lines(tube)))
    types = TYPES.values()
    type_labels = [exchanger_type.short_name.replace("_", " ").capitalize() for exchanger_type in types]
    rows = []
    for tube in tubes:
        marks = ["yes" if exchanger_type.law(tube) else None for exchanger_type in types]
        rows.append((tube.name, *marks))
    yield Grid("Where each can be used", [Heading(label) for label in ("Tube", *type_labels)], rows)


def _shell_side_json(side: Condensing | Boiling | None) -> dict[str, Any] | None:
    if side is None:
        return None
    return {
        "model": side.model,
        "fluid": side.fluid,
        "temperature_C": celsius(side.temperature) if side.temperature else None,
        "flux_range_W_m2": tested_flux(side),
        "scatter": side.scatter,
    }


def tube_json(tube: Tube) -> dict[str, Any]:
    return {
        "name": tube.name,
        "description": tube.description,
        "surface": tube.surface,
        "types": [name for name, exchanger_type in TYPES.items() if exchanger_type.law(tube)],
        "outside_diameter_m": tube.outside_diameter,
        "root_diameter_m": tube.root,
        "inside_diameter_m": tube.inside_diameter,
        "mass_kg_m": tube.linear_mass,
        "inside_multiplier": tube.inside_multiplier,
        "friction_multiplier": tube.friction,
        "condensing": _shell_side_json(tube.condensing),
        "boiling": _shell_side_json(tube.boiling),
        "sources": {key: source.model_dump() for key, source in tube.sources.items()},
    }


def _catalogue_json(names: Iterable[str]) -> dict[str, Any]:
    return {"tubes": [tube_json(catalogue_tube(name)) for name in names]}


def fluid_blocks() -> Iterator[Block]:
    rows = [(name, ", ".join(fluid.aliases), fluid.note) for name, fluid in REFRIGERANTS.items()]
    yield Grid("Refrigerants", (Heading("Name"), Heading("Other names"), Heading("Note")), rows)
    rows = []
    for name, coolant in COOLANTS.items():
        strength = f"up to {100 * coolant.max_fraction:.0f} % by mass" if coolant.max_fraction else ""
        rows.append((name, ", ".join(coolant.aliases), strength))
    yield Grid("In the tubes", (Heading("Name"), Heading("Other names"), Heading("Strength")), rows)
    notes = ["Case, spaces, dashes and prefixes do not matter: R-134a and HFC-134a are R134a."]
    yield Notes("Notes", [*notes, f"Blends with more than 1 K of glide are refused: {', '.join(GLIDING_BLENDS)}."])


def fluids_json() -> dict[str, Any]:
    return {
        "refrigerants": [
            {"name": name, "aliases": fluid.aliases, "note": fluid.note} for name, fluid in REFRIGERANTS.items()
        ],
        "coolants": [
            {"name": name, "aliases": fluid.aliases, "max_mass_fraction": fluid.max_fraction}
            for name, fluid in COOLANTS.items()
        ],
    }


def print_tubes(name: str | None, outputs: Outputs) -> None:
    """List the whole catalogue, or print the file of the one tube that is named."""
    if not name:
        outputs.show(_catalogue_json(catalogue()), _catalogue_blocks())
        return
    known_name = catalogue_name(name)
    if not known_name:
        raise InputError(
            Fault(f"unknown tube {quoted(name)}. {suggest(name, catalogue())} Or give a tube file's path.")
        )
    if outputs.as_json:
        outputs.show(_catalogue_json([known_name]), blocks=())
    else:
        print(catalogue()[known_name].read_text("utf-8"), end="")
