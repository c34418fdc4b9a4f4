"""A solved exchanger as the frozen Result, its detail, and the warnings that every type shares."""
