# This condenser is written in US (I-P) units, so it is answered in them. Add `--units si` for SI.
name: 500 ton chiller condenser
type: condenser
duty: 7050 MBH                       # This is the heat rejected. A ton here always means 12,000 Btu/h.
refrigerant:
  fluid: R-134a
  saturation_pressure: 118 psig
  superheat: 18 F
water:
  inlet_temperature: 85 F
  flow: 1500 gpm
  fouling: 0.00025 h ft2 F/Btu
bundle:
  tube: turbo-csl
  length: 14 ft
  passes: 2
  pitch: 7/8 in
limits:
  water_velocity: 10 ft/s
  water_pressure_drop: 35 ft H2O
