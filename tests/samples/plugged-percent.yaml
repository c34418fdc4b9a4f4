type: condenser
duty: 2100 kW
refrigerant: {fluid: R134a, saturation_temperature: 38 C}
water: {inlet_temperature: 30 C, flow: 360 m3/h}
bundle: {tube: lowfin-56, count: 600, length: 4 m, plugged_tubes: 12 %}
