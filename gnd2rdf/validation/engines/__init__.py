"""The two SHACL engines, which give the same results."""
