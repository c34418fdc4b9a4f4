# This case describes a falling-film evaporator. `hxdesign size` finds how many tubes it needs,
# and the least feed of liquid that keeps every tube wet.
name: 500 kW R290 falling-film evaporator
type: falling_film_evaporator

# Five quantities describe the job: the duty, the saturation temperature, and the water's inlet temperature,
# outlet temperature and flow. Give four of them to `size`, and three or four to `rate`.
duty: 500 kW
# margin: 10 %                       # A margin adds spare surface, for fouling in service.

refrigerant:
  fluid: R290                        # `hxdesign fluids` lists the refrigerants.
  saturation_temperature: 5.2 degC
  # The feed ratio is the liquid fed to the top row divided by the liquid that evaporates.
  feed_ratio: 4                      # You may instead give the film's Reynolds number, as film_reynolds: 1500.

water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
  fouling: 0.0176 m2K/kW             # This is the AHRI allowance. With it, the model matches new machines.

bundle:
  tube: groove-50                    # Give a name from `hxdesign tubes`, or the path of a tube file.
  # count: 110                       # To check a bundle, give its number of tubes and run `hxdesign rate`.
  length: 4 m
  passes: 2
  layout: inline
  pitch: 25.4 mm
  # rows: 12                         # By default the bundle is as deep as fits, which keeps the film thick.
