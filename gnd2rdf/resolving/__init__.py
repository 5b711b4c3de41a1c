"""Finds the GND ids in people's own records, tables and texts, and says what became of each."""
