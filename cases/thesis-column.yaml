# Ten Turbo-CSL tubes in one column at a mean 40 kW/m2, after Gstoehl 2004, section 5.5.
# Measured: 23 kW/m2K on the top tube, 13 on the tenth, and a film Re of 1500 leaving it.
name: Turbo-CSL column
type: condenser
duty: 13.16 kW                       # 40 kW/m2 on ten tubes
refrigerant:
  fluid: R134a
  saturation_temperature: 304 K
water:
  flow: 2.5 kg/s                     # chosen here; `rate` finds the inlet temperature
  fouling: 0 m2K/kW
bundle:
  tube: turbo-csl
  count: 10
  rows: 10
  length: 554 mm
  passes: 1
  layout: inline
  pitch: 25.45 mm
