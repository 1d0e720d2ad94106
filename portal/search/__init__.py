"""From URL parameters to a page of results with facets."""
