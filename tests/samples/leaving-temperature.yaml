type: condenser
duty: 1000 kW
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {leaving_temperature: 33 C, flow: 300 m3/h}
bundle: {tube: lowfin-56, length: 4 m}
