"""The sensitivity methods, applied to a study."""
