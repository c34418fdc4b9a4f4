name: turbo-csl
description: 3D enhanced condensing tube, ribbed bore
surface: 3d
outside_diameter: 18.90 mm
root_diameter: 17.15 mm
inside_diameter: 15.94 mm
material: copper
fins: {pitch: 0.53 mm, height: 0.87 mm, tip_thickness: 0.11 mm, root_thickness: 0.22 mm}
inside_multiplier: 3.02
inside_scatter: 5.2 %
condensing:
  model: fit
  a: 25500
  b: 0.91
  c: -9.7
  d: 0.00027
  e: 0.08
  min_htc: 4.1 kW/m2K
  alternatives:
    second: {a: 25500, b: 0.91, c: -9.7, d: 0.00031, e: 0}
    third: {a: 25350, b: 0.89, c: -9.4, d: 0.00031, e: 0}
  fluid: R134a
  temperature: 304 K
  flux_range: [5 kW/m2, 100 kW/m2]
  max_film_reynolds: 2000
  scatter: 12.9 %
  flow_map: turbo_csl
sources:
  outside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  root_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  fins: {status: measured, source: "Gstoehl 2004 table 3.1, the fins before notching; used for the mass alone"}
  inside_multiplier: {status: estimated, source: "Gstoehl 2004 table 4.5 gives 3.83 with an insert, divided here by the plain tube's 1.27"}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  condensing: {status: measured, source: Gstoehl 2004 table 7.3}
  condensing.min_htc: {status: measured, source: "Gstoehl 2004 table 5.5, the least coefficient under any film"}
