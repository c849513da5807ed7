"""Choices between alternatives, each judged on the same random draws."""
