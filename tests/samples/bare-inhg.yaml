type: condenser
duty: 40 MW
refrigerant: {fluid: steam, saturation_pressure: 28 inHg}
water: {inlet_temperature: 16 C, outlet_temperature: 24 C}
bundle: {tube: plain, count: 8000}
