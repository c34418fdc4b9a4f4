type: condenser
duty: 1060 W
refrigerant: {fluid: R11, saturation_temperature: 40 degC}
water: {velocity: 3 m/s}
bundle:
  count: 1
  passes: 1
  length: 0.3 m
  tube:
    outside_diameter: 25 mm
    inside_diameter: 20 mm
    fins: {per_inch: 36, height: 1.22 mm, tip_thickness: 0.1 mm, root_thickness: 0.53 mm}
    condensing: {model: briggs_rose}
