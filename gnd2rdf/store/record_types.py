"""Moved to `gnd2rdf.model.record_types`."""

from gnd2rdf.model.record_types import TYPES, TYPES_BY_CLASS

__all__ = ["TYPES", "TYPES_BY_CLASS"]
