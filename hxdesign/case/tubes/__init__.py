"""The model of a tube, and the catalogue."""
