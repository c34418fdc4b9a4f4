# The tube and the conditions of supplier-u.csv. That table is simulated from an invented tube with Ci = 2.8 and a
# shell coefficient of 22 kW/m2K, and is rounded to 10 W/m2K.
name: Supplier's 3D tube
process: condensing
refrigerant: R134a
length: 2 m                          # it has no effect on a table of U
heat_flux: 30 kW/m2
saturation_temperature: 36 degC
tube:
  surface: 3d
  outside_diameter: 18.9 mm
  root_diameter: 17.15 mm
  inside_diameter: 15.94 mm
  conductivity: 390 W/mK
