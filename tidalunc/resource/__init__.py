"""The current at the site: series, histograms, constituents and the depth profile."""
