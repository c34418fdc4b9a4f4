"""Test runs into the constants of a tube or a bundle."""
