"""A plant's trend log, from the panel or the building system."""
