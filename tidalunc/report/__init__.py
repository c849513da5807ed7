"""Figures, tables and self-contained HTML pages made from results."""
