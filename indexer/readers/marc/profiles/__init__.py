"""Profiles: what a library system keeps in local fields, and formats that are not MARC 21."""
