# A whole chiller, after the centrifugal machine in Ji et al. 2018. The evaporator and the prices are made up.
name: 1.75 MW centrifugal chiller
type: chiller
cooling_capacity: 1750 kW
refrigerant:
  fluid: R134a

compressor:
  type: centrifugal                  # or variable_speed_centrifugal, or screw
  efficiency: 0.57                   # isentropic, from the wire; or cop: 4.3, or kw_per_ton: 0.8, at this point
  # iplv: 0.65 kW/ton                # the maker's figure, which then sets the part load
  # economiser: true                 # two stages with a flash tank

# Each side is a case less its duty, fluid and saturation; or a case's path; or {saturation_temperature: 6 degC}.
evaporator:
  type: flooded_evaporator
  water: {outlet_temperature: 7 degC, flow: 362 m3/h}
  bundle: {tube: turbo-bii-hp, count: 400, length: 4 m}

condenser:
  water: {inlet_temperature: 32 degC, flow: 433 m3/h}
  bundle: {tube: lowfin-56, count: 445, length: 4 m}

# For the lifetime cost, which `hxdesign optimise` makes least. Any one currency.
economics:
  electricity: 0.12/kWh
  hours: 4000                        # a year
  years: 15
  discount_rate: 5 %
  tube: 25/m                         # installed, with its share of the shell and the charge
