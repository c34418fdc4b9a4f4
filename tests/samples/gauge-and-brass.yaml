type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, flow: 360 m3/h}
bundle: {tube: {outside_diameter: 1 in, gauge: 18 BWG, material: admiralty brass}, length: 6 m}
