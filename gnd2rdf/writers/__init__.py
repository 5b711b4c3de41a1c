"""RDF syntaxes, output files, and dumps in parts."""
