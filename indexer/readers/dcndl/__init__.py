"""DC-NDL and simple Dublin Core: as RDF, or inside SRU and OAI-PMH responses."""
