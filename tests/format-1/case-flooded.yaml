name: case-flooded
type: flooded_evaporator
refrigerant: {fluid: R134a, saturation_temperature: 2 degC, inlet_quality: 0.2, liquid_level: 90 %}
water: {fluid: propylene glycol, volume_fraction: 25 %, inlet_temperature: 12 degC, outlet_temperature: 7 degC}
bundle: {tube: {base: plain, boiling: {model: fixed, htc: 9 kW/m2K}}, count: 200, rows: 10, length: 3 m, pitch: 7/8 in, bundle_factor: thome_robinson}
