type: condenser
cooling_capacity: 1000 tons
kw_per_ton: 0.58
refrigerant: {fluid: R134a, approach: 2 F}
water: {inlet_temperature: 85 F, outlet_temperature: 94.3 F}
bundle:
  length: 12 ft
  tube:
    name: retyped
    outside_diameter: 18.9 mm
    root_diameter: 17.15 mm
    inside_diameter: 15.94 mm
    inside_multiplier: 3.02
    condensing: {model: fit, fluid: R134a, temperature: 30.85 C, a: 25500, b: 0.91}
