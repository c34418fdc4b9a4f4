# One tube on test, for `hxdesign wilson` and `hxdesign reduce`.
name: Sample tube
process: condensing                  # or boiling
refrigerant: R134a
length: 2 m                          # in the refrigerant

tube:                                # as in a case; the constants being fitted are ignored
  outside_diameter: 18.9 mm
  root_diameter: 17.15 mm
  inside_diameter: 15.94 mm
  material: copper
  # surface: 3d                      # or low_fin, or plain; it gives the tube file its row effect
  # inside_model: sieder_tate        # in place of Gnielinski; give any sieder_tate_constant to start from
  # inside_multiplier: 2.8           # Ci, which `reduce` needs

# heat_flux: 30 kW/m2                # for a table of U against velocity that has no such columns
# saturation_temperature: 36 degC
# insert_diameter: 8 mm              # a rod in the bore, which makes it an annulus
# insert_multiplier: 1.27            # a plain tube's Ci with the same insert; it is divided out of the tube file
# ends: {lengths: [50 mm, 50 mm]}    # tube ends outside the vapour, which act as fins
# stations: [0 m, 0.5 m, 1 m, 1.5 m, 2 m]   # for `reduce`: where water_temperature_1, _2, ... are measured
# accuracy: {water_temperature: 0.03 K, saturation_temperature: 0.03 K, flow: 0.5 %}
