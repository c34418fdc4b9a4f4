# This case describes a flooded evaporator. `hxdesign size` finds how many tubes it needs.
# To check a bundle that you already have, give bundle.count and run `hxdesign rate`.
name: 1.75 MW R134a flooded evaporator
type: flooded_evaporator

# Five quantities describe the job: the duty, the saturation temperature, and the water's inlet temperature,
# outlet temperature and flow. Give four of them to `size`, and three or four to `rate`.
duty: 1750 kW

refrigerant:
  fluid: R134a                       # `hxdesign fluids` lists the refrigerants.
  saturation_temperature: 5.5 degC   # This holds above the liquid. The liquid's weight raises it lower down.
  inlet_quality: 0.2                 # This fraction arrives from the expansion valve as vapour.
  # liquid_level: 90 %               # Rows above this level are dry.

water:
  inlet_temperature: 12 degC
  outlet_temperature: 7 degC
  fouling: 0.0176 m2K/kW             # This is the AHRI allowance.
  # fluid: ethylene glycol
  # mass_fraction: 25 %

bundle:
  tube: turbo-bii-hp                 # `hxdesign tubes` lists the tubes.
  # count: 420
  length: 4 m
  passes: 2
  pitch: 22.2 mm                     # The tubes' centres form equilateral triangles.
  rows: 14                           # Without this key the tubes follow the shell, which halves the charge.
