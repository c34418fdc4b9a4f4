name: case-overfed
type: condenser
duty: 10 kW
refrigerant: {fluid: R134a, superheat: 5 K, film_reynolds: 500}
water: {inlet_temperature: 25 degC, flow: 2 kg/s}
bundle: {tube: gewa-c, count: 10, rows: 10, passes: 1, length: 0.5 m, layout: inline}
