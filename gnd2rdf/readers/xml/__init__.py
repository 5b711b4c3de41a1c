"""MARC and PICA+ in XML."""
