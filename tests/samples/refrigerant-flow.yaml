type: condenser
refrigerant: {fluid: steam, saturation_temperature: 28 C, flow: 64000 kg/h}
water: {inlet_temperature: 16 C}
bundle: {tube: plain, count: 8000, length: 4 m}
