"""Results as terminal text, JSON, CSV, pictures and a data sheet."""
