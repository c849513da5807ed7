"""One module of plots for each topic. Every plot takes and returns matplotlib axes."""
