# An existing machine, known by its data sheet. `hxdesign rate` finds what it does at another point.
name: Existing condenser
type: condenser                      # or flooded_evaporator, or falling_film_evaporator

# The point that you ask about.
cooling_capacity: 400 tons           # or duty, which is the heat through the tubes
kw_per_ton: 0.62
refrigerant:
  fluid: R134a
water:
  inlet_temperature: 90 F
  flow: 1100 gpm
  # fouling: 0.0005 h ft2 F/Btu      # by default, the rated one

# Give as much of the bundle as you know. The report lists what it had to assume.
# bundle:
#   count: 440
#   plugged_tubes: 30
#   passes: 2

# One point of the maker's data sheet, or one test of the healthy machine.
rated:
  cooling_capacity: 500 tons
  kw_per_ton: 0.59
  refrigerant:
    approach: 1.8 F                  # or saturation_temperature, or saturation_pressure
  water:
    inlet_temperature: 85 F
    flow: 1500 gpm
    fouling: 0.00025 h ft2 F/Btu
    pressure_drop: 21 ft             # without it, no drop is reported
