type: flooded_evaporator
duty: 880 kW
refrigerant:
  fluid: R134a
  inlet_quality: 0.14
  approach: 2.36 K
water:
  inlet_temperature: 11.8 C
  outlet_temperature: 6.1 C
  fouling: 0.0176 m2K/kW
bundle:
  length: 3 m
  passes: 1
  tube: turbo-bii-hp
