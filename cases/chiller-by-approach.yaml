# `hxdesign size` finds this chiller's tube counts from its two approaches. An approach is the difference
# between the saturation temperature and the leaving water.
# Without the two bundle lines it is a data sheet, which `rate`, `partload` and `sweep` take as it is.
name: A 500-ton chiller, by its approaches
type: chiller
cooling_capacity: 500 tons
refrigerant: {fluid: R134a}
compressor: {power: 290 kW}
evaporator:
  type: flooded_evaporator
  refrigerant: {approach: 1.5 F}
  water: {inlet_temperature: 54 F, outlet_temperature: 44 F}
  bundle: {tube: turbo-bii-hp, length: 14 ft}
condenser:
  refrigerant: {approach: 2 F}
  water: {inlet_temperature: 85 F, flow: 3 gpm/ton}
  bundle: {tube: turbo-csl, length: 14 ft}
