# This file describes one tube in a test rig. `hxdesign wilson` and `hxdesign reduce` read it with your test runs.
name: Sample tube
process: condensing                  # The process is condensing or boiling.
refrigerant: R134a
length: 2 m                          # This is the length of tube that the refrigerant touches.

# Describe the tube as in a case. Any value that you give for a constant that is being fitted is ignored.
tube:
  outside_diameter: 18.9 mm
  root_diameter: 17.15 mm
  inside_diameter: 15.94 mm
  material: copper
  # The surface is 3d, low_fin or plain. It decides how condensate from above affects the fitted tube in a bundle.
  # surface: 3d
  # The water side follows Gnielinski unless you choose sieder_tate, which needs any sieder_tate_constant as a start.
  # inside_model: sieder_tate
  # `reduce` needs the water-side enhancement Ci, which is a multiplier on the coefficient of a smooth bore.
  # inside_multiplier: 2.8

# heat_flux: 30 kW/m2                # Give these two if your table has only U against the water velocity.
# saturation_temperature: 36 degC
# insert_diameter: 8 mm              # Give this if a rod in the bore makes the water flow in an annulus.
# insert_multiplier: 1.27            # This is a plain tube's Ci with that rod. The fitted Ci is divided by it.
# ends: {lengths: [50 mm, 50 mm]}    # These lengths of tube lie outside the vapour, and act as fins.

# For `reduce`, the stations say where the columns water_temperature_1, water_temperature_2 and so on were measured.
# stations: [0 m, 0.5 m, 1 m, 1.5 m, 2 m]

# The accuracy of the instruments sets the uncertainty of the results.
# accuracy: {water_temperature: 0.03 K, saturation_temperature: 0.03 K, flow: 0.5 %}
