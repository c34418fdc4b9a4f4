type: condenser
cooling_capacity: 500 tons
kw_per_ton: 0.58
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {inlet_temperature: 85 F, flow: 3 gpm/ton}
bundle: {tube: lowfin-56, length: 4 m}
