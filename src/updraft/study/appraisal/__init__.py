"""A plant's cost of energy, with its scenarios and its risk."""
