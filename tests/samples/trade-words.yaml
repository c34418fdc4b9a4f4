type: condenser
cooling_capacity: 200 USRT
compressor_power: 190 HP
refrigerant: {fluid: butane, pressure: 4.4 bar}
water: {fluid: 30% Propylene Glycol, inlet_temperature: 30 C, flow: 12.5 LPM per USRT}
bundle: {tube: {size: 25x2.5 mm, material: 304 stainless}, length: 6 m, passes: 4}
