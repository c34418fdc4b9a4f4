"""Published equations and fluid properties."""
