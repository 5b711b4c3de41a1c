"""The SPARQL endpoint, and the worker processes that answer its queries."""
