name: plain
description: Smooth copper tube
surface: plain
outside_diameter: 18.91 mm
inside_diameter: 16.22 mm
material: copper
inside_multiplier: 1
inside_scatter: 7.8 %
condensing:
  model: nusselt
  scatter: 10 %
boiling:
  model: cooper
  flux_range: [7.3 kW/m2, 130.7 kW/m2]
  scatter: 25 %
sources:
  outside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_multiplier: {status: derived, source: a smooth bore; scatter from Gstoehl 2004 table 5.1}
  condensing: {status: derived, source: "Nusselt's theory; row exponent and scatter from Gstoehl 2004 section 7.2"}
  boiling: {status: derived, source: "Cooper's correlation, compared with Gorgy and Eckels 2012 over this range; the scatter is our estimate"}
