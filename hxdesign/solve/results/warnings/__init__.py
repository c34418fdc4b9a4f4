"""The warnings that every type of exchanger shares."""
