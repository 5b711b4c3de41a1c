"""N-Triples."""

from gnd2rdf.triples import Description
from gnd2rdf.writers.syntax import Syntax

SYNTAX = Syntax(Description.ntriples)
