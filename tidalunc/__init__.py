"""The cost of tidal-stream energy, how sure it is, and what drives the doubt."""
