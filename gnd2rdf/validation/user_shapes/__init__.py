"""Shapes that a user brings with --shapes."""
