"""One tube's test runs, reduced to the constants of a tube file."""
