"""A study through the model and the analysers, to its results."""
