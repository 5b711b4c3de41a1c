"""The former name of `context`, until its users have moved."""

from gnd2rdf.web.context import RequestContext

__all__ = ["RequestContext"]
