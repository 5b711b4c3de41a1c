"""The rules that are checked in code, since the RDF does not show them."""
