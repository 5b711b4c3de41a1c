"""Keeping records: the embedded store with its name index, remote endpoints, and the rules of updating."""
