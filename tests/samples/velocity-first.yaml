type: condenser
duty: 500 kW
refrigerant: {fluid: R22, saturation_temperature: 40 degC}
water: {inlet_temperature: 30 degC, outlet_temperature: 35 degC, velocity: 1.5 m/s}
bundle: {tube: turbo-chil, passes: 2}
