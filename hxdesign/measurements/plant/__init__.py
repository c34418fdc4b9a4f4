"""A running machine's log, or its test runs, against the model."""
