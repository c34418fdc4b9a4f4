type: condenser
refrigerant:
  fluid: steam
  saturation_pressure: 2.5 in. HgA
  fouling: 0
water:
  inlet_temperature: 30oC
  flow: 13000 m3/h
  fouling: 0.0001 m2h℃/kcal
bundle:
  tube: {outside_diameter: 19 mm, inside_diameter: 14 mm, material: mild steel, fins: {per_inch: 26 FPI, height: 1 mm, tip_thickness: 0.3 mm}}
  count: 8,208
  length: 35' 2 3/8"
limits:
  water_pressure_drop: 8 mAq
