"""The serialisations that only MARC has, and what is done to a MARC record of any serialisation."""
