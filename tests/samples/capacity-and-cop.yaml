type: condenser
cooling_capacity: 1800 kW
COP: 6
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, flow: 360 m3/h}
bundle: {tube: lowfin-56, length: 4 m}
