"""Many solves of a whole chiller."""
