"""What every stage shares: records, authorities, RDF terms, identifiers, names and the tables of vocab/."""
