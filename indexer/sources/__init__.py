"""What keeps the records of several sources apart, and each source's own up to date."""
