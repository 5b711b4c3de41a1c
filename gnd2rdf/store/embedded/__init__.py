"""The store in a folder: records and names in SQLite, triples in Oxigraph."""
