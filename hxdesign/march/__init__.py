"""The marcher: a model and a question in, an answer out. It allocates nothing."""
