format: 1
name: every key
description: An invented tube
outside_diameter: 18.9 mm
root_diameter: 17.1 mm
inside_diameter: 15.9 mm
conductivity: 390 W/mK
mass_per_length: 0.55 kg/m
inside_multiplier: 3
inside_scatter: 5 %
reynolds_range: [8000, 60000]
friction_multiplier: 3.6
htc_factor: 1
fins: {pitch: 0.6 mm, height: 0.9 mm, tip_thickness: 0.1 mm, root_thickness: 0.2 mm}
condensing:
  model: fit
  a: 25000
  b: 0.9
  c: -8
  d: 0.0002
  e: 0.1
  method: second
  alternatives: {second: {a: 25000, b: 0.9, c: -8, d: 0.0003, e: 0}}
  fluid: R134a
  temperature: 31 degC
  flux_range: [5 kW/m2, 80 kW/m2]
  max_film_reynolds: 2000
  scatter: 10 %
  flow_map: hu_jacobi
boiling:
  model: fit
  film_only: true
  curve: [{flux: 5 kW/m2, htc: 8 kW/m2K}, {flux: 50 kW/m2, htc: 24 kW/m2K}]
  fluid: R290
  temperature: 5 degC
  other_fluids: {R134a: 0.8}
  dry_out: {coefficient: 276, exponent: 0.47}
sources:
  boiling: {status: estimated, source: invented}
