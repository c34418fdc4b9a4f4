type: condenser
duty: 959.5 kW
refrigerant:
  fluid: R1233zd(E)
  subcooling: 4 K
  approach: 1.63 K
water:
  inlet_temperature: 28.7 C
  outlet_temperature: 33.7 C
  fouling: 0.044 m2K/kW
bundle:
  length: 3 m
  passes: 2
  tube: turbo-csl
