"""The formats with one field a line."""
