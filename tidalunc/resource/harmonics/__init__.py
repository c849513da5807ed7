"""The tide as a sum of named constituents: fitted to a record, or read from a table."""
