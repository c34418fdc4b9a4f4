type: condenser
duty: 100 tons
refrigerant: {fluid: R22, saturation_temperature: 105 F}
water: {inlet_temperature: 85 F, flow: 300 gpm}
bundle: {tube: turbo-chil, length: 8 ft}
