"""MARC and PICA+ in JSON."""
