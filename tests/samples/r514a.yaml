type: condenser
duty: 2100 kW
refrigerant: {fluid: R514A, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, flow: 360 m3/h}
bundle: {tube: lowfin-56, length: 4 m}
