"""The profiles that are derived from `full`. Each module has the name of its profile."""
