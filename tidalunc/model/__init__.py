"""The deterministic model: a batch of inputs in, a batch of outputs out."""
