# This case describes a whole chiller. `hxdesign rate` finds its power and its COP.
# `hxdesign optimise` finds the tube counts that give the lowest lifetime cost.
name: 1.75 MW centrifugal chiller
type: chiller
cooling_capacity: 1750 kW
refrigerant:
  fluid: R134a

compressor:
  type: centrifugal                  # Other types include variable_speed_centrifugal and screw.
  # The efficiency is the isentropic power divided by the electrical input, at this operating point.
  efficiency: 0.57                   # You may instead give cop: 4.3, or kw_per_ton: 0.8.
  # iplv: 0.65 kW/ton                # If you give the maker's IPLV, the power at part load is fitted to it.
  # economiser: true                 # This gives the compressor two stages, with a flash tank between them.

# Describe each exchanger as in a case of its own, but leave out its duty, refrigerant and saturation temperature.
# You may instead give the path of a case file, or only a temperature, as in {saturation_temperature: 6 degC}.
evaporator:
  type: flooded_evaporator
  water: {outlet_temperature: 7 degC, flow: 362 m3/h}
  bundle: {tube: turbo-bii-hp, count: 400, length: 4 m}

condenser:
  water: {inlet_temperature: 32 degC, flow: 433 m3/h}
  bundle: {tube: lowfin-56, count: 445, length: 4 m, rows: 18}

# These figures give the lifetime cost, which `hxdesign optimise` minimises. Use any one currency for the prices.
economics:
  electricity: 0.12/kWh
  hours: 4000                        # The chiller runs for this many hours a year.
  years: 15
  discount_rate: 5 %
  tube: 25/m                         # This is the installed price, with a share of the shell and the refrigerant.
