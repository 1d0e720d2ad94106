"""Background jobs. The ledger in the data folder is the truth; Redis only tells a worker to look at it."""
