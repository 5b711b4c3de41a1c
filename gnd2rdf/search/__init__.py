"""Finds records by name, and matches names and tables of names to records."""
