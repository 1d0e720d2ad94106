"""Elasticsearch, through its official client and with core features only."""
