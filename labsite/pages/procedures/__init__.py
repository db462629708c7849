"""Reading, writing and approving procedures."""
