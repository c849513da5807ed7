"""The validated study file, its presets and its distributions."""
