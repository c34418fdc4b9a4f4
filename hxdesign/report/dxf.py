"""Write the tube sheet as a DXF drawing, in millimetres from the shell's axis."""

import io
from itertools import cycle
from pathlib import Path

from ezdxf import units
from ezdxf.filemanagement import new

from hxdesign.exchangers.assembly.exchanger import Exchanger
from hxdesign.exchangers.geometry.tube_holes import hole_diameter
from hxdesign.march.records import SUBCOOLING
from hxdesign.solve.results.detail import detail_of
from hxdesign.solve.results.withheld import refuse_assumed_bundle
from hxdesign.support.files import write_text

_MM_PER_METRE = 1e3
_POSITION_DECIMALS = 6  # Rounding to a nanometre hides the noise of floating point.
# In a DXF file, colours 1 to 6 are the bright ones, and 7 is black or white to suit the background.
_BRIGHT_COLOURS = (1, 2, 3, 4, 5, 6)
_PLAIN_COLOUR = 7
_SUBCOOLER_COLOUR = 30  # orange, which no pass has
_VIEW_HEIGHT_IN_BORES = 1.1  # The drawing opens with a little room around the shell.


def write_dxf(path: Path, exchanger: Exchanger) -> None:
    """Draw each hole at the size to drill, on the layer of its pass or of the subcooler."""
    refuse_assumed_bundle(exchanger.case, "--dxf")
    bundle = exchanger.case.bundle
    drawing = new("R2010", units=units.MM)
    pass_layers = [f"PASS_{index + 1}" for index in range(bundle.passes)]
    for layer, colour in zip(pass_layers, cycle(_BRIGHT_COLOURS)):
        drawing.layers.add(layer, color=colour)
    for layer in ("SHELL", "PARTITION"):
        drawing.layers.add(layer, color=_PLAIN_COLOUR)
    if exchanger.design.subcooler_tubes:
        drawing.layers.add("SUBCOOLER", color=_SUBCOOLER_COLOUR)
    sheet = drawing.modelspace()

    detail = detail_of(exchanger)
    radii = [_MM_PER_METRE * hole_diameter(tube, exchanger.case.shell.tube_hole) / 2 for tube in bundle.tubes]
    holes = zip(detail.x, detail.y, detail.water_pass, detail.law, detail.role, strict=True)
    for x, y, water_pass, tube_kind, role in holes:
        layer = "SUBCOOLER" if role == SUBCOOLING else pass_layers[water_pass]
        centre = (round(_MM_PER_METRE * x, _POSITION_DECIMALS), round(_MM_PER_METRE * y, _POSITION_DECIMALS))
        sheet.add_circle(centre, radii[tube_kind], {"layer": layer})

    # The shell is an ellipse, so that a program which drills every circle drills only the holes.
    bore = _MM_PER_METRE * exchanger.layout.bore
    sheet.add_ellipse((0, 0), major_axis=(bore / 2, 0), ratio=1, dxfattribs={"layer": "SHELL"})
    for ends in exchanger.layout.partition_lines():
        start, end = ((_MM_PER_METRE * x, _MM_PER_METRE * y) for x, y in ends)
        sheet.add_line(start, end, {"layer": "PARTITION"})

    drawing.set_modelspace_vport(_VIEW_HEIGHT_IN_BORES * bore)
    text = io.StringIO()
    drawing.write(text)
    write_text(path, text.getvalue())
