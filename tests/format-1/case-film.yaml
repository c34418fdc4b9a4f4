name: case-film
type: falling_film_evaporator
duty: 300 kW
refrigerant: {fluid: propane, feed_ratio: 3}
water: {inlet_temperature: 12 degC, flow: 15 kg/s}
bundle: {tube: tube.yaml, count: 60, length: 3 m, layout: inline}
