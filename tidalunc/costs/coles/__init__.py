"""The turbine cost and ballast models of Coles, Mackie, White and Miles."""
