# Tube 8 of Coumes 1989, in steam at atmospheric pressure. The published Sieder-Tate constant is 0.064.
# Its spiral insert is not an annulus: the velocities are on the empty bore, and the constant includes the swirl.
name: Coumes' tube 8
process: condensing
refrigerant: steam
length: 133.4 mm
tube:
  outside_diameter: 19.05 mm         # the root, on which Coumes bases the area
  inside_diameter: 12.7 mm
  conductivity: 385 W/mK
  inside_model: sieder_tate
  sieder_tate_constant: 0.027
ends:
  lengths: [47.3 mm, 47.3 mm]        # what is left of the tube's 228 mm, split evenly
