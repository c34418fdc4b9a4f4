type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, temperature_rise: 5 K}
bundle: {tube: lowfin-56, length: 4 m}
