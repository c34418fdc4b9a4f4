name: turbo-chil
description: Low fin, 26 fins per inch, ribbed bore
surface: low_fin
outside_diameter: 18.94 mm
root_diameter: 15.99 mm
inside_diameter: 14.65 mm
material: copper
fins: {pitch: 0.94 mm, height: 1.36 mm, tip_thickness: 0.18 mm, root_thickness: 0.51 mm}
inside_multiplier: 2.31
inside_scatter: 6.8 %
condensing:
  model: fit
  a: 18000
  b: 0.78
  row_exponent: 0
  fluid: R134a
  temperature: 304 K
  flux_range: [5 kW/m2, 100 kW/m2]
  max_film_reynolds: 4500
  scatter: 7.7 %
  flow_map: turbo_chil
boiling:
  model: fit
  curve:  # h = 90.11 q^0.44, q in W/m2
    - {flux: 2 kW/m2, htc: 2554.03 W/m2K}
    - {flux: 50 kW/m2, htc: 10527.4 W/m2K}
  fluid: R134a
  temperature: 4.4 degC
  scatter: 15 %
sources:
  outside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  root_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_diameter: {status: measured, source: Gstoehl 2004 table 3.1}
  fins: {status: measured, source: Gstoehl 2004 table 3.1}
  inside_multiplier: {status: estimated, source: "Gstoehl 2004 table 4.5 gives 2.94 with an insert, divided here by the plain tube's 1.27"}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  condensing: {status: measured, source: Gstoehl 2004 section 7.3}
  boiling: {status: estimated, source: "a second-hand power law whose fluid, temperature and scatter are assumed"}
