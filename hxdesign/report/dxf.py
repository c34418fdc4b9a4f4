"""The tube sheet as DXF, in mm from the shell's axis."""

import io
from pathlib import Path

from ezdxf import units
from ezdxf.filemanagement import new

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.constraints import chord
from hxdesign.solve.results.detail import detail_of
from hxdesign.support.files import write_text


def write_dxf(path: Path, exchanger: Exchanger) -> None:
    """Each hole has the tube's outside diameter; the workshop adds its clearance."""
    drawing, detail, bore = new("R2010", units=units.MM), detail_of(exchanger), 1e3 * exchanger.layout.bore
    passes = [f"PASS_{index + 1}" for index in range(exchanger.case.bundle.passes)]
    for index, name in enumerate((*passes, "SHELL", "PARTITION")):
        drawing.layers.add(name, color=index % 6 + 1 if name in passes else 7)
    sheet, radii = drawing.modelspace(), [500 * tube.outside_diameter for tube in exchanger.case.bundle.tubes]
    for x, y, index, law in zip(1e3 * detail.x, 1e3 * detail.y, detail.water_pass, detail.law, strict=True):
        sheet.add_circle((round(x, 6), round(y, 6)), radii[law], {"layer": passes[index]})
    # Not a circle, so that a program which drills every circle drills only the holes.
    sheet.add_ellipse((0, 0), (bore / 2, 0), 1, dxfattribs={"layer": "SHELL"})
    for height in exchanger.layout.partitions():
        reach = chord(bore, 1e3 * height) / 2
        sheet.add_line((-reach, 1e3 * height), (reach, 1e3 * height), {"layer": "PARTITION"})
    drawing.set_modelspace_vport(1.1 * bore)
    text = io.StringIO()
    drawing.write(text)
    write_text(path, text.getvalue())
