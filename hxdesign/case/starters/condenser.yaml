# A chiller condenser. `hxdesign size` finds the tube count; add a count and `hxdesign rate` checks it.
name: 2.1 MW centrifugal chiller condenser
type: condenser

# Of duty, saturation temperature, water inlet, water outlet and flow, `size` takes four and `rate` three or four.
duty: 2100 kW                        # heat rejected; or cooling_capacity: 500 ton, with kw_per_ton: 0.58

refrigerant:
  fluid: R134a                       # see `hxdesign fluids`
  saturation_temperature: 37.2 degC  # or saturation_pressure: 841 kPag
  # inlet_temperature: 48 degC       # superheated vapour from the compressor
  # fouling: 0.028 m2K/kW            # what new chillers lose; add it to keep the water's fouling as a reserve

water:
  inlet_temperature: 32 degC
  flow: 433 m3/h                     # by volume or by mass
  fouling: 0.044 m2K/kW              # the AHRI allowance: it makes the model match new machines

bundle:
  tube: lowfin-56                    # see `hxdesign tubes`; or the path of a tube file
  # count: 445                       # all tubes of all passes
  length: 4 m
  passes: 2
  layout: staggered                  # or inline
  horizontal_pitch: 24 mm            # between neighbours in a row
  vertical_pitch: 23 mm              # between rows
  # rows: 18                         # a rectangular bank, in place of rows that follow the shell

# limits:
#   water_velocity: 3 m/s
#   water_pressure_drop: 120 kPa
