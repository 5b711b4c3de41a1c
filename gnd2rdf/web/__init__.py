"""The web service: SPARQL endpoint, linked-data pages and reconciliation."""
