type: flooded_evaporator
duty: 2000 kW
refrigerant: {fluid: ammonia, saturation_temperature: 19.2 degC}
water: {fluid: seawater, inlet_temperature: 23.7 degC, flow: 147 kg/s, fouling: 2000 W/m2K}
bundle: {tube: {od: 25 mm, wall_thickness: 2.5 mm, material: aluminium}, length: 6 m, passes: 8, pitch: 1.5 d, layout: 30}
