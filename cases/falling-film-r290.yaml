# This case describes a falling-film evaporator. `hxdesign size` finds how many tubes it needs,
# and the least feed of liquid that keeps every tube wet.
name: 500 kW R290 falling-film evaporator
type: falling_film_evaporator

# Five quantities describe the job: the duty, the saturation temperature, and the water's inlet temperature,
# outlet temperature and flow. Give four of them to `size`, and three or four to `rate`.
duty: 500 kW

refrigerant:
  fluid: R290                        # `hxdesign fluids` lists the refrigerants.
  saturation_temperature: 5.5 degC
  feed_ratio: 3                      # This is the liquid fed to the top row divided by the liquid that evaporates.

water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
  fouling: 0.0176 m2K/kW             # This is the AHRI allowance.

bundle:
  tube: groove-50                    # `hxdesign tubes` lists the tubes.
  # count: 144
  length: 4 m
  passes: 2
  layout: inline
  pitch: 25.4 mm
  rows: 12                           # A deep, narrow bundle keeps the film thick.
