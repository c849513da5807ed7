"""Cost models: what a farm costs to build and to remove."""
