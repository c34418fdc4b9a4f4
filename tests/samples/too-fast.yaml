type: condenser
duty: 1500 MBH
refrigerant: {fluid: R22, saturation_temperature: 120 F}
water: {inlet_temperature: 75 F, flow: 600 gpm}
bundle: {tube: turbo-csl, length: 12 ft, passes: 2}
