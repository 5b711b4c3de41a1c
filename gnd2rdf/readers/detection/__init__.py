"""Finds out a file's serialisation and dialect, or what else the file is."""
