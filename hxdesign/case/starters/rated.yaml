# This case describes an existing machine by its data sheet. `hxdesign rate` finds what it does at another point.
name: Existing condenser
type: condenser                      # The other types are flooded_evaporator and falling_film_evaporator.

# These keys give the operating point that you are asking about.
cooling_capacity: 400 tons           # You may instead give the duty, which is the heat through the tubes.
kw_per_ton: 0.62
refrigerant:
  fluid: R134a
water:
  inlet_temperature: 90 F
  flow: 1100 gpm
  # fouling: 0.0005 h ft2 F/Btu      # By default the fouling is that of the rated point below.

# Give as much of the bundle as you know. The report lists what it had to assume.
# bundle:
#   count: 440
#   plugged_tubes: 30
#   passes: 2

# The rated point is one point from the maker's data sheet, or one test of the machine in good condition.
rated:
  cooling_capacity: 500 tons
  kw_per_ton: 0.59
  refrigerant:
    # The approach is the difference between the saturation temperature and the leaving water.
    approach: 1.8 F                  # You may instead give saturation_temperature or saturation_pressure.
  water:
    inlet_temperature: 85 F
    flow: 1500 gpm
    fouling: 0.00025 h ft2 F/Btu
    pressure_drop: 21 ft             # If you leave this out, no pressure drop is reported.
