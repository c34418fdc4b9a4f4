# In this low-pressure evaporator, the liquid's weight raises the boiling point much more than with R134a.
name: 1 MW R123 flooded evaporator
type: flooded_evaporator
duty: 1000 kW
refrigerant:
  fluid: R123
  saturation_temperature: 5.5 degC   # This is the temperature above the liquid.
  inlet_quality: 0.15
water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
bundle:
  tube: turbo-bii-lp
  length: 4 m
  passes: 2
  pitch: 22.2 mm
  rows: 8
limits:
  water_pressure_drop: 120 kPa
