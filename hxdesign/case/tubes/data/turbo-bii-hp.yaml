name: turbo-bii-hp
description: Enhanced boiling tube for high-pressure refrigerants
surface: 3d
outside_diameter: 19.05 mm
root_diameter: 17.48 mm
inside_diameter: 16.05 mm
material: copper
inside_multiplier: 2.5
boiling:
  model: fit
  curve:  # the two published laws jump by 26 % at 50 kW/m2, so they are joined from 40 to 60
    - {flux: 4 kW/m2, htc: 6358.1 W/m2K}
    - {flux: 40 kW/m2, htc: 22507.6 W/m2K}
    - {flux: 60 kW/m2, htc: 18873.8 W/m2K}
    - {flux: 135 kW/m2, htc: 19417.2 W/m2K}
  fluid: R134a
  temperature: 4.44 degC
  scatter: 5.3 %
sources:
  outside_diameter: {status: measured, source: Gorgy and Eckels 2012}
  root_diameter: {status: measured, source: second-hand catalogue figure}
  inside_diameter: {status: measured, source: second-hand catalogue figure}
  inside_multiplier: {status: estimated, source: typical of a ribbed bore}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  boiling: {status: measured, source: "Gorgy and Eckels 2012 equations 19 and 20; scatter from its 10.3 % at 95 %"}
