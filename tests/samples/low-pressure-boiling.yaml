type: flooded_evaporator
duty: 1750 kW
refrigerant: {fluid: R1233zd(E), saturation_temperature: 5.5 degC, inlet_quality: 0.2}
water: {inlet_temperature: 12 degC, outlet_temperature: 7 degC}
bundle: {tube: turbo-bii-hp, length: 4 m, passes: 2, pitch: 22.2 mm}
