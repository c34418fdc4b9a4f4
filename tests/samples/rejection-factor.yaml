type: condenser
cooling_capacity: 400 tons
heat_rejection_factor: 1.25
refrigerant: {fluid: R22, SCT: 105 F}
water: {inlet_temperature: 85 F, flow: "1,135 gpm"}
bundle: {tube: turbo-chil, length: 10 ft, passes: 2-pass, pitch: 1.25 x OD}
