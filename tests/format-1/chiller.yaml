format: 1
name: chiller
type: chiller
cooling_capacity: 1750 kW
refrigerant: {fluid: R134a}
compressor: {efficiency: 0.57, part_load_efficiencies: [0.57, 0.56, 0.52, 0.42]}
evaporator:
  type: flooded_evaporator
  water: {outlet_temperature: 7 degC, flow: 362 m3/h}
  bundle: {tube: turbo-bii-hp, count: 400, length: 4 m}
condenser:
  water: {inlet_temperature: 32 degC, flow: 433 m3/h}
  bundle: {tube: lowfin-56, count: 445, length: 4 m}
  limits: {water_pressure_drop: 150 kPa}
economics:
  electricity: 0.12/kWh
  hours: 4000
  years: 15
  discount_rate: 5 %
  pump_efficiency: 0.65
  tube: {turbo-bii-hp: 25/m, lowfin-56: 20/m}
