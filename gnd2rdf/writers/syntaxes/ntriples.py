"""N-Triples."""

from gnd2rdf.model.description import Description
from gnd2rdf.writers.syntaxes.syntax import Syntax

SYNTAX = Syntax(Description.ntriples)
