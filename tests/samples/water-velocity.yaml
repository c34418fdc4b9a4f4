type: condenser
refrigerant: {fluid: R22}
water: {inlet_temperature: 25 C, outlet_temperature: 31.5 C, velocity: 1.5 m/s}
bundle: {tube: {outside_diameter: 16 mm, inside_diameter: 14 mm}, count: 42, length: 4 m}
