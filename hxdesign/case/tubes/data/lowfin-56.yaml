name: lowfin-56
description: Low fin, 56 fins per inch and 1.023 mm high, ribbed bore
surface: low_fin
outside_diameter: 19.07 mm
inside_diameter: 16.59 mm
material: copper
inside_multiplier: 2.20
inside_scatter: 5.1 %
condensing:  # h = 29400 (q/20000)^-0.25, with no row effect
  model: fit
  a: 27219.7
  b: 0.8
  row_exponent: 0
  fluid: R134a
  temperature: 40 degC
  flux_range: [6.7 kW/m2, 46.5 kW/m2]
  max_film_reynolds: 1700  # 700 on one tube, 1700 in the chiller
  scatter: 9.5 %
  flow_map: turbo_chil
sources:
  outside_diameter: {status: measured, source: "Ji et al. 2018 table 1 (its rows are swapped); no root is given, so the wall is taken out to this diameter, as there"}
  inside_diameter: {status: measured, source: Ji et al. 2018 table 1}
  inside_multiplier: {status: measured, source: "Ji et al. 2018 section 2.3, whose 10 % at 95 % confidence gives the scatter"}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  condensing: {status: derived, source: "Ji et al. 2018, from the resistances of section 2.4 and the slope of 2.5; scatter from its 18.7 % at 95 %"}
