"""The catalogue and the fluids, listed."""

from collections.abc import Iterable, Iterator
from typing import Any

from hxdesign.case.tubes.catalogue import catalogue, catalogue_name
from hxdesign.case.tubes.tube import Boiling, Condensing, Tube
from hxdesign.case.tubes.tube_files import catalogue_tube
from hxdesign.exchangers.assembly.tube_constants import tested_flux
from hxdesign.exchangers.cases import TYPES
from hxdesign.physics.fluids.names import COOLANTS, GLIDING_BLENDS, REFRIGERANTS
from hxdesign.report.content import Block, Facts, Grid, Heading, Line, Notes
from hxdesign.report.inputs import bore_of, law_of, sources_of
from hxdesign.report.outputs import Outputs
from hxdesign.support.display import ZERO_CELSIUS, format_message, format_quantity
from hxdesign.support.errors import Fault, InputError, quoted, suggest


def _tested(side: Condensing | Boiling) -> str:
    parts: list[str] = []
    if side.fluid and side.temperature:
        parts.append(format_message("{} at {}", side.fluid, format_quantity(side.temperature, "temperature")))
    if flux := tested_flux(side):
        parts.append(format_message("{} to {}", *(format_quantity(end, "flux", 3) for end in flux)))
    if side.max_film_reynolds:
        parts.append(f"film Re to {side.max_film_reynolds:.0f}")
    if isinstance(side, Boiling) and side.film_only:
        parts.append("falling film only")
    return format_message("; ".join(["{}"] * len(parts)), *parts)


def _tube_lines(tube: Tube) -> Iterator[Line]:
    sizes = (format_quantity(size, "diameter") for size in (tube.outside_diameter, tube.root, tube.inside_diameter))
    yield Line(
        "Outside, root, bore",
        format_message("{}, {}, {}; {}", *sizes, format_quantity(tube.linear_mass, "mass_per_length", 3)),
    )
    yield Line("Water side", bore_of(tube))
    for label, side in (("Condensing", tube.condensing), ("Boiling", tube.boiling)):
        if side:
            yield Line(label, law_of(side))
            if tested := _tested(side):
                yield Line("  tested", tested)
    for source, keys in sources_of(tube).items():
        yield Line(source.status.capitalize(), f"{', '.join(keys)}: {source.source}")


def tube_blocks() -> Iterator[Block]:
    tubes = [catalogue_tube(name) for name in catalogue()]
    for tube in tubes:
        yield Facts(f"{tube.name}: {tube.description}", list(_tube_lines(tube)))
    uses = [(tube.name, *("yes" if each.law(tube) else None for each in TYPES.values())) for tube in tubes]
    labels = ("Tube", *(each.short_name.replace("_", " ").capitalize() for each in TYPES.values()))
    yield Grid("Where each can be used", [Heading(label) for label in labels], uses)


def tubes_json(names: Iterable[str]) -> dict[str, Any]:
    entries = []
    for tube in map(catalogue_tube, names):
        entry: dict[str, Any] = {
            "name": tube.name,
            "description": tube.description,
            "types": [name for name, each in TYPES.items() if each.law(tube)],
            "outside_diameter_m": tube.outside_diameter,
            "root_diameter_m": tube.root,
            "inside_diameter_m": tube.inside_diameter,
            "mass_kg_m": tube.linear_mass,
            "inside_multiplier": tube.inside_multiplier,
            "friction_multiplier": tube.friction,
        }
        for name, side in (("condensing", tube.condensing), ("boiling", tube.boiling)):
            entry[name] = side and {
                "model": side.model,
                "fluid": side.fluid,
                "temperature_C": side.temperature and round(side.temperature - ZERO_CELSIUS, 10),
                "flux_range_W_m2": tested_flux(side),
                "scatter": side.scatter,
            }
        entries.append(entry | {"sources": {key: source.model_dump() for key, source in tube.sources.items()}})
    return {"tubes": entries}


def fluid_blocks() -> Iterator[Block]:
    rows = [(name, ", ".join(fluid.aliases), fluid.note) for name, fluid in REFRIGERANTS.items()]
    yield Grid("Refrigerants", (Heading("Name"), Heading("Also"), Heading("Note")), rows)
    rows = [
        (
            name,
            ", ".join(fluid.aliases),
            f"up to {100 * fluid.max_fraction:.0f} % by mass" if fluid.max_fraction else "",
        )
        for name, fluid in COOLANTS.items()
    ]
    yield Grid("In the tubes", (Heading("Name"), Heading("Also"), Heading("Strength")), rows)
    notes = ["Case, spaces, dashes and prefixes do not matter: R-134a and HFC-134a are R134a."]
    yield Notes("Notes", [*notes, f"Blends with more than 1 K of glide are refused: {', '.join(GLIDING_BLENDS)}."])


def fluids_json() -> dict[str, Any]:
    return {
        "refrigerants": [{"name": name, "aliases": f.aliases, "note": f.note} for name, f in REFRIGERANTS.items()],
        "coolants": [
            {"name": name, "aliases": f.aliases, "max_mass_fraction": f.max_fraction} for name, f in COOLANTS.items()
        ],
    }


def deliver_tubes(name: str | None, outputs: Outputs) -> None:
    known = catalogue_name(name) if name else None
    if name and not known:
        raise InputError(Fault(f"unknown tube {quoted(name)}. {suggest(name, catalogue())}"))
    if known and not outputs.as_json:
        print(catalogue()[known].read_text("utf-8"), end="")
    else:
        outputs.show(tubes_json([known] if known else catalogue()), tube_blocks())
