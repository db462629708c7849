"""Review, numbering, the frozen snapshot and its PDF."""
