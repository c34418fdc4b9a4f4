type: condenser
cooling_capacity: 300 tons
kw_per_ton: 0.58
refrigerant: {fluid: R134a, approach: 2 F}
water: {inlet_temperature: 85 F, outlet_temperature: 94.3 F}
bundle: {tube: turbo-csl, length: 12 ft}
limits: {water_pressure_drop: 45 kPa}
