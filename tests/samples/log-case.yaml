type: condenser
duty: 100 ton
refrigerant: {fluid: R134a}
water: {inlet_temperature: 85 F, flow: 270 gpm}
bundle: {tube: turbo-csl, count: 164, length: 8 ft}
