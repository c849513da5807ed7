"""Reading and writing files: encodings, tables, units and dates."""
