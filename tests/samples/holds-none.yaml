type: condenser
refrigerant: {fluid: ammonia, saturation_temperature: 35 degC}
water: {inlet_temperature: 26 degC, velocity: 1.2 m/s}
bundle: {tube: {od: 25 mm, wall_thickness: 2.5 mm, material: carbon-steel}, count: 99, passes: 8, length: 3 m, shell_diameter: 384 mm}
