type: condenser
duty: 350 kW
refrigerant: {fluid: R134a, saturation_temperature: 40 degC}
water: {fluid: seawater, inlet_temperature: 30 degC, flow: 70 m3/h}
bundle: {tube: {outside_diameter: 3/4 in, gauge: 22 BWG, material: titanium, fins: 30 FPI}, length: 3 m}
