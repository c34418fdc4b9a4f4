"""Which quantity is unknown, and the searches that find it."""
