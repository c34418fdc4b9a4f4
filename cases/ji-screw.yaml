# This is the low-fin condenser of the screw chiller in Ji et al. 2018 (table 3, first run).
# `rate` finds the condensing temperature; 37.02 degC was measured.
name: R22 screw chiller condenser
type: condenser
refrigerant:
  fluid: R22
water:
  inlet_temperature: 30 degC
  outlet_temperature: 33.73 degC
  flow: 177.2 m3/h
bundle:
  tube: lowfin-56
  count: 113                         # The count is inferred from the number of tubes that the paper saved.
  length: 2.94 m
  passes: 2
  layout: staggered
  horizontal_pitch: 22.2 mm
  vertical_pitch: 19.24 mm           # This is the pitch of the upper half. The lower half has 25.5 mm.
  rows: 9
