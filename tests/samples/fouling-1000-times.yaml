type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a}
water: {inlet_temperature: 30 C, flow: 360 m3/h, fouling: 0.044 m2K/W}
bundle: {tube: lowfin-56, count: 450, length: 4 m}
