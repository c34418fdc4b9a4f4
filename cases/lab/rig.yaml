# The rig of wilson-runs.csv and local-runs.csv. Those runs are simulated, with 0.015 K of noise, from an invented
# tube: Ci = 2.8 and q = (24000 - 7 Re) dT^0.85.
name: Sample 3D tube
process: condensing
refrigerant: R134a
length: 2 m
tube:
  outside_diameter: 18.9 mm
  root_diameter: 17.15 mm
  inside_diameter: 15.94 mm
  inside_multiplier: 2.8             # `reduce` needs it; `wilson` finds its own
  inside_scatter: 1.5 %
stations: [0 m, 0.5 m, 1 m, 1.5 m, 2 m]
