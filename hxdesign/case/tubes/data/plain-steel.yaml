name: plain-steel
description: Smooth carbon steel tube, for ammonia
surface: plain
outside_diameter: 19.05 mm
inside_diameter: 15.75 mm
material: carbon-steel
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
  outside_diameter: {status: derived, source: "a stock size, 3/4 in"}
  inside_diameter: {status: derived, source: "a stock wall, 16 BWG (0.065 in)"}
  inside_multiplier: {status: derived, source: "a smooth bore; the scatter is that of plain"}
  condensing: {status: derived, source: "Nusselt's theory; the row exponent and scatter are those of plain"}
  boiling: {status: derived, source: "Cooper's correlation; the range and scatter are those of plain, which is copper in R134a and R123"}
