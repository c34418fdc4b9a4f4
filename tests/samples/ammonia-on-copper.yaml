type: condenser
duty: 500 kW
refrigerant: {fluid: ammonia, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, outlet_temperature: 35 C}
bundle: {tube: {outside_diameter: 25 mm, inside_diameter: 21 mm}, length: 4 m}
