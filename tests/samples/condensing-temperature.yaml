type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, condensing_temperature: 40 C}
water: {inlet_temperature: 30 C, flow: 360 m3/h}
bundle: {tube: lowfin-56, count: 300, length: 4 m}
