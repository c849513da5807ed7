"""Sampling, statistics and sensitivity of any batch function. Nothing here knows of tides."""
