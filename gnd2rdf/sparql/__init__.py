"""SPARQL: a query is prepared once, and then runs on an embedded store or at an endpoint."""
