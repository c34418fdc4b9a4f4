type: flooded_evaporator
duty: 1750 kW
refrigerant: {fluid: R134a}
water: {fluid: propylene glycol, mass_fraction: 30 %, inlet_temperature: 54 F, outlet_temperature: 44 F}
bundle: {tube: turbo-bii-hp, count: 420, length: 4 m, passes: 2}
