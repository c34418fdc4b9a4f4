"""The fluids on both sides of the wall, as tables that the marcher can read."""
