"""The marcher: SI records and arrays in, the same records filled in and a status out."""
