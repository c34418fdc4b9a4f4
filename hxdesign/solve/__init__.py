"""From a case to a Result: kernel inputs, the root finders, and the warnings."""
