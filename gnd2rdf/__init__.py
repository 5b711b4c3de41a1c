"""Convert GND authority records to RDF, validate them and query them."""

__version__ = "0.1.0"
