format: 1
name: case-condenser
type: condenser
duty: 600 ton
refrigerant:
  fluid: R-134a
  saturation_pressure: 841 kPag
  inlet_temperature: 48 degC
  subcooling: 1 K
  fouling: 0.005 m2K/kW
  htc_factor: 0.95
  properties:
    liquid_viscosity: 0.17 cP
    vapour_viscosity: 0.012 cP
    liquid_conductivity: 0.076 W/mK
    vapour_conductivity: 0.015 W/mK
    liquid_heat_capacity: 1.48 kJ/kgK
    vapour_heat_capacity: 1.12 kJ/kgK
    surface_tension: 6.5 mN/m
water:
  fluid: seawater
  mass_fraction: 3.5 %
  inlet_temperature: 30 C
  flow: 433 m3/h
  fouling: 0.044 m2K/kW
  entry: bottom
  nozzle_diameter: 250 mm
bundle:
  tube: tube.yaml
  lower_tube:
    base: turbo-chil
    material: cupronickel-90-10
    inside_model: sieder_tate
    sieder_tate_constant: 0.06
    fins:
      per_inch: 27
    condensing:
      model: beatty_katz
      row_exponent: -0.03
      fin_efficiency: 1
  lower_rows: 2
  count: 400
  tubes_per_row:
  - 100
  - 100
  - 100
  - 100
  tubes_per_pass:
  - 210
  - 190
  length: 4 m
  passes: 2
  layout: staggered
  horizontal_pitch: 24 mm
  vertical_pitch: 23 mm
  shell_diameter: 2.6 m
  shell_clearance: 20 mm
  drainage: vertical
  slinging: none
  subcooler_tubes: 30
  plugged_tubes: 4
  segments: 8
limits:
  water_velocity: 3 m/s
  water_pressure_drop: 150 kPa
  length: 5 m
  shell_diameter: 3 m
