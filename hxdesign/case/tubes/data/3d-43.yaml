name: 3d-43
description: 3D enhanced condensing tube, 43 fins per inch and 0.981 mm high, ribbed bore
surface: 3d
outside_diameter: 19.04 mm
inside_diameter: 16.66 mm
material: copper
inside_multiplier: 2.73
inside_scatter: 5.1 %
condensing:  # h = 24400 (q/20000)^-0.21; c/a = -3.2e-4
  model: fit
  a: 23572.3
  b: 0.826446
  c: -7.5431
  d: 0.000225
  e: 0.11
  fluid: R134a
  temperature: 40 degC
  flux_range: [6.7 kW/m2, 46.5 kW/m2]
  max_film_reynolds: 1700  # in the chiller
  scatter: 9.5 %
  flow_map: turbo_csl
sources:
  outside_diameter: {status: measured, source: "Ji et al. 2018 table 1 (its rows are swapped); no root is given, so the wall is taken out to this diameter, as there"}
  inside_diameter: {status: measured, source: Ji et al. 2018 table 1}
  inside_multiplier: {status: measured, source: "Ji et al. 2018 section 2.3, whose 10 % at 95 % confidence gives the scatter"}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  condensing: {status: derived, source: "Ji et al. 2018, from the resistances of section 2.4 and the slope of 2.5; scatter from its 18.7 % at 95 %"}
  condensing.c: {status: estimated, source: "the row effect and slinging (c, d, e) are the mean of turbo-csl and gewa-c"}
