type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, saturation_temperature: 37.2 degC}
water: {inlet_temperature: 32 degC, flow: 433 m3/h}
bundle: {tube: lowfin-56, length: 4 m}
limits: {water_velocity: 2 m/s}
