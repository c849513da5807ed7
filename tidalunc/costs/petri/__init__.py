"""The bottom-up cost model of Petri 2025, one module for each topic."""
