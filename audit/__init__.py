"""The append-only trail, and the documents that it vouches for."""
