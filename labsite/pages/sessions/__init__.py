"""The bench and the review."""
