type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, approach: 1 K}
water: {inlet_temperature: 30 C, outlet_temperature: 35 C}
bundle: {tube: lowfin-56, length: 4 m}
