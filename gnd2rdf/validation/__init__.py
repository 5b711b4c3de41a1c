"""The cataloguing rules, checked batch by batch: SHACL shapes on the triples, a few rules on the source."""

from gnd2rdf.validation.findings import Finding, Report
from gnd2rdf.validation.rule_sets import shapes_turtle
from gnd2rdf.validation.validator import Validator

__all__ = ["Finding", "Report", "Validator", "shapes_turtle"]
