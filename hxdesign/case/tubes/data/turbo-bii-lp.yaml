name: turbo-bii-lp
description: Enhanced boiling tube for low-pressure refrigerants
surface: 3d
outside_diameter: 19.05 mm
root_diameter: 17.48 mm
inside_diameter: 16.05 mm
material: copper
inside_multiplier: 2.5
boiling:
  model: fit
  curve:  # the smaller of the two published laws
    - {flux: 5 kW/m2, htc: 7965.5 W/m2K}
    - {flux: 52.974 kW/m2, htc: 23314.7 W/m2K}
    - {flux: 60 kW/m2, htc: 22848.9 W/m2K}
  fluid: R123
  temperature: 4.44 degC
  scatter: 5.3 %
sources:
  outside_diameter: {status: measured, source: Gorgy and Eckels 2012}
  root_diameter: {status: estimated, source: taken from turbo-bii-hp}
  inside_diameter: {status: estimated, source: taken from turbo-bii-hp}
  inside_multiplier: {status: estimated, source: typical of a ribbed bore}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  boiling: {status: measured, source: "Gorgy and Eckels 2012 equations 21 and 22; scatter from its 10.3 % at 95 %"}
