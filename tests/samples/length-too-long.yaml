type: falling_film_evaporator
duty: 200 kW
refrigerant:
  fluid: R290
  feed_ratio: 4.0
  approach: 2.03 K
water:
  inlet_temperature: 13.4 C
  outlet_temperature: 7.3 C
  fouling: 0.0176 m2K/kW
bundle:
  length: 2.5 m
  passes: 3
  tube: groove-50
  count: 58
