# A flooded evaporator. `hxdesign size` finds the tube count; add a count and `hxdesign rate` checks it.
name: 1.75 MW R134a flooded evaporator
type: flooded_evaporator

# Of duty, saturation temperature, water inlet, water outlet and flow, `size` takes four and `rate` three or four.
duty: 1750 kW

refrigerant:
  fluid: R134a                       # see `hxdesign fluids`
  saturation_temperature: 5.5 degC   # in the vapour space; the liquid head raises it lower down
  inlet_quality: 0.2                 # flash gas from the expansion valve
  # liquid_level: 90 %               # rows above it are dry

water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
  fouling: 0.0176 m2K/kW             # the AHRI allowance
  # fluid: ethylene glycol
  # mass_fraction: 25 %

bundle:
  tube: turbo-bii-hp                 # see `hxdesign tubes`
  # count: 420
  length: 4 m
  passes: 2
  pitch: 22.2 mm                     # equilateral
  rows: 14                           # leave out for rows that follow the shell, which hold half the charge
