type: flooded_evaporator
duty: 4270 kW
refrigerant:
  fluid: R1233zd(E)
  inlet_quality: 0.14
  approach: 2.08 K
water:
  inlet_temperature: 12.2 C
  outlet_temperature: 5.6 C
  fouling: 0.0176 m2K/kW
bundle:
  length: 4.88 m
  passes: 2
  tube: turbo-bii-lp
