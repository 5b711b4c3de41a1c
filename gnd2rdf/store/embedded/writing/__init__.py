"""The parts of the embedded store's writer."""
