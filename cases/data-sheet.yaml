# This existing condenser has 30 tubes plugged and runs on a hot day. Only its count and its data sheet are known.
# The figures are made up, and are typical of a 500 ton centrifugal chiller.
name: 500 ton condenser, from its data sheet
type: condenser
cooling_capacity: 400 tons
kw_per_ton: 0.62
refrigerant: {fluid: R134a}
water: {inlet_temperature: 90 F, flow: 1100 gpm}
bundle: {count: 440, plugged_tubes: 30}
rated:
  cooling_capacity: 500 tons
  kw_per_ton: 0.59
  refrigerant: {approach: 1.8 F}
  water: {inlet_temperature: 85 F, flow: 1500 gpm, fouling: 0.00025 h ft2 F/Btu, pressure_drop: 21 ft}
