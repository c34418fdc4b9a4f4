type: condenser
refrigerant: {fluid: R1233zd(E), saturation_pressure: 14.6 barg, inlet_temperature: 126 degC, liquid_temperature: 118 degC, flow: 2 kg/s}
water: {inlet_temperature: 100 degC, outlet_temperature: 110 degC}
bundle: {tube: lowfin-56, length: 2 m}
