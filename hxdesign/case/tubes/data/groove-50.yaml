name: groove-50
description: Enhanced falling-film tube, 50 fins per inch
surface: 3d
outside_diameter: 18.86 mm
inside_diameter: 16.33 mm
material: copper
inside_multiplier: 2.5
boiling:
  model: fit
  film_only: true
  # h goes as q^0.6 to 25 kW/m2, as q^0.2 to 40, and is flat beyond. Alone the tube gives about 25 kW/m2K there.
  curve:  # in an array it gives 2.5/4.5 of that
    - {flux: 5 kW/m2, htc: 4813.5 W/m2K}
    - {flux: 25 kW/m2, htc: 12642.8 W/m2K}
    - {flux: 40 kW/m2, htc: 13888.9 W/m2K}
    - {flux: 60 kW/m2, htc: 13888.9 W/m2K}
  max_film_reynolds: 2100
  fluid: R290
  other_fluids: {R134a: 0.8}
  temperature: 5.5 degC
  dry_out: {coefficient: 276, exponent: 0.47}
  scatter: 15 %
sources:
  outside_diameter: {status: measured, source: Mostafa et al. 2020 section 2.1}
  inside_diameter: {status: measured, source: Mostafa et al. 2020 section 2.1}
  inside_multiplier: {status: estimated, source: typical of a ribbed bore}
  friction_multiplier: {status: estimated, source: "taken equal to Ci; the ribbed bores of Webb et al. 2000 have 0.8 to 1.25 times that"}
  boiling: {status: estimated, source: "Mostafa et al. 2020 give only trends and ratios; the level is their array's (section 4.5), good to about 30 %"}
  boiling.dry_out: {status: derived, source: fitted to the onsets in Mostafa et al. 2020 section 4.3}
