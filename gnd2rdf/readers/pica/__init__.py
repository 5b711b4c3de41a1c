"""The serialisations that only PICA+ has."""
