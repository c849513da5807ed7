"""Where chunks of samples run, and how a long run survives being stopped."""
