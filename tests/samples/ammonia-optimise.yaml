type: condenser
duty: 1385 kW
refrigerant: {fluid: ammonia, saturation_temperature: 105 F}
water: {inlet_temperature: 90 F, flow: 1135 gpm, fouling: 0.002 h ft2 F/Btu}
bundle: {tube: {outside_diameter: 1 in, inside_diameter: 0.782 in, material: carbon-steel}, length: 16 ft, passes: 4}
