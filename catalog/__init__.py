"""What the indexer and the portal share."""
