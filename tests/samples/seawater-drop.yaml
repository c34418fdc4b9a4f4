type: condenser
refrigerant: {fluid: R134a, saturation_temperature: 35 degC}
water: {fluid: seawater, inlet_temperature: 25 degC, velocity: 2 m/s}
bundle: {tube: {base: turbo-chil, material: cupronickel-90-10}, count: 66, length: 1.49 m, passes: 2}
