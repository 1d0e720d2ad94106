"""Harvesting by OAI-PMH: pages are fetched to a spool on disk, and loaded from there many at a time."""

from indexer.harvesting.client import HarvestError
from indexer.harvesting.run import harvest

__all__ = ["HarvestError", "harvest"]
