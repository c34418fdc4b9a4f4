type: falling_film_evaporator
duty: 350 kW
refrigerant: {fluid: water, saturation_temperature: 5 degC, feed_ratio: 1.5}
water: {inlet_temperature: 12 degC, outlet_temperature: 7 degC}
bundle: {tube: plain, length: 3 m, passes: 4}
