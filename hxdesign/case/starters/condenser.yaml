# This case describes a chiller's condenser. `hxdesign size` finds how many tubes it needs.
# To check a bundle that you already have, give bundle.count and run `hxdesign rate`.
name: 2.1 MW centrifugal chiller condenser
type: condenser

# Five quantities describe the job: the duty, the saturation temperature, and the water's inlet temperature,
# outlet temperature and flow. Give four of them to `size`, and three or four to `rate`.
# The duty is the heat rejected. You may instead give cooling_capacity: 500 ton, with kw_per_ton: 0.58.
duty: 2100 kW

refrigerant:
  fluid: R134a                       # `hxdesign fluids` lists the refrigerants.
  saturation_temperature: 37.2 degC  # You may instead give saturation_pressure: 841 kPag.
  # inlet_temperature: 48 degC       # Give this if the vapour arrives superheated from the compressor.
  # fouling: 0.028 m2K/kW            # New chillers lose this much. Add it to keep water.fouling as a reserve.

water:
  inlet_temperature: 32 degC
  flow: 433 m3/h                     # The flow may be given by volume or by mass.
  fouling: 0.044 m2K/kW              # This is the AHRI allowance. With it, the model matches new machines.

bundle:
  tube: lowfin-56                    # Give a name from `hxdesign tubes`, or the path of a tube file.
  # count: 445                       # This counts the tubes of all the passes together.
  length: 4 m
  passes: 2
  layout: staggered                  # The layout is staggered or inline.
  horizontal_pitch: 24 mm            # This is the distance between the centres of neighbours in a row.
  vertical_pitch: 23 mm              # This is the distance between the centres of two rows.
  rows: 18                           # The bundle is this many rows deep. Leave it out to fill a round shell.

# With limits, `size` adds tubes until the design keeps within them.
# limits:
#   water_velocity: 3 m/s
#   water_pressure_drop: 120 kPa
