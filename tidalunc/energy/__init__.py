"""From currents to power."""
