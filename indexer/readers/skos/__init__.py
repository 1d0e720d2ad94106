"""Web NDL Authorities, the NDC and other SKOS vocabularies."""
