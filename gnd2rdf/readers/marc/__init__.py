"""The serialisations that only MARC has."""
