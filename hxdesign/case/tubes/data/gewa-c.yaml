name: gewa-c
description: 3D enhanced condensing tube, ribbed bore
surface: 3d
outside_diameter: 18.88 mm
root_diameter: 17.06 mm
inside_diameter: 15.54 mm
material: copper
fins: {pitch: 0.65 mm, height: 0.91 mm, tip_thickness: 0.18 mm, root_thickness: 0.33 mm}
inside_multiplier: 3.14
inside_scatter: 5.0 %
condensing:
  model: fit
  a: 25200
  b: 0.87
  c: -6.5
  d: 0.00018
  e: 0.14
  min_htc: 5.0 kW/m2K
  alternatives:
    second: {a: 25200, b: 0.87, c: -6.5, d: 0.00024, e: 0}
    third: {a: 25350, b: 0.89, c: -6.8, d: 0.00024, e: 0}
  fluid: R134a
  temperature: 304 K
  flux_range: [5 kW/m2, 100 kW/m2]
  max_film_reynolds: 2500
  scatter: 10.1 %
  flow_map: gewa_c
sources:
  outside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  root_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  fins: {status: measured, source: "Gstoehl 2004 table 3.1, the fins before notching; used for the mass alone"}
  inside_multiplier: {status: estimated, source: "Gstoehl 2004 table 4.5 gives 3.99 with an insert, divided here by the plain tube's 1.27"}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  condensing: {status: measured, source: Gstoehl 2004 table 7.3}
  condensing.min_htc: {status: measured, source: "Gstoehl 2004 table 5.5, the least coefficient under any film"}
