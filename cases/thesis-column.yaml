# This is the column of ten Turbo-CSL tubes in Gstoehl 2004, section 5.5, at a mean heat flux of 40 kW/m2.
# The test gave 23 kW/m2K on the top tube and 13 on the tenth, which the film left at a Reynolds number of 1500.
name: Turbo-CSL column
type: condenser
duty: 13.16 kW                       # This is 40 kW/m2 on ten tubes.
refrigerant:
  fluid: R134a
  saturation_temperature: 304 K
water:
  flow: 2.5 kg/s                     # The flow is our choice. `rate` finds the inlet temperature.
  fouling: 0 m2K/kW
bundle:
  tube: turbo-csl
  count: 10
  rows: 10
  length: 554 mm
  passes: 1
  layout: inline
  pitch: 25.45 mm
