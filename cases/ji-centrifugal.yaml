# This is the low-fin condenser of the centrifugal chiller in Ji et al. 2018 (table 2, second run).
# `rate` finds its margin of surface. `size` and `compare` ignore the count and find their own.
name: 2.1 MW centrifugal chiller condenser
type: condenser
duty: 2100 kW
refrigerant:
  fluid: R134a
  saturation_temperature: 37.2 degC  # This temperature was measured.
water:
  inlet_temperature: 32 degC
  flow: 433 m3/h
  fouling: 0.044 m2K/kW              # This is the AHRI allowance. The paper gives no fouling.
bundle:
  tube: lowfin-56
  count: 445                         # The count is inferred from the paper's velocities and the tubes that it saved.
  length: 4 m
  passes: 2
  layout: staggered
  horizontal_pitch: 24 mm
  vertical_pitch: 23 mm
  rows: 18
