type: condenser
cooling_capacity: 300 tons
kw_per_ton: 0.58
refrigerant: {fluid: R513A, approach: 2 F, superheat: 15 F, subcooling: 8 F}
water: {inlet_temperature: 85 F, outlet_temperature: 94.3 F, nozzle_diameter: 8 in}
bundle: {tube: turbo-csl, length: 12 ft, pitch: 0.875 in}
limits: {water_pressure_drop: 20 ft}
