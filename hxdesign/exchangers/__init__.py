"""One module for each type of exchanger, with all that is particular to it."""
