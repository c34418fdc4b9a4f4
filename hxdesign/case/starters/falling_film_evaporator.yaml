# A falling-film evaporator. `hxdesign size` finds the tube count and the least feed that keeps every tube wet.
name: 500 kW R290 falling-film evaporator
type: falling_film_evaporator

# Of duty, saturation temperature, water inlet, water outlet and flow, `size` takes four and `rate` three or four.
duty: 500 kW
# margin: 10 %                       # spare surface, for fouling in service

refrigerant:
  fluid: R290                        # see `hxdesign fluids`
  saturation_temperature: 5.5 degC
  feed_ratio: 3.5                    # liquid fed over liquid evaporated; or film_reynolds: 1500

water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
  fouling: 0.0176 m2K/kW             # the AHRI allowance: it makes the model match new machines

bundle:
  tube: groove-50                    # see `hxdesign tubes`
  # count: 160
  length: 4 m
  passes: 2
  layout: inline
  pitch: 25.4 mm
  # rows: 12                         # default: as deep and narrow as fits, which keeps the film thick
