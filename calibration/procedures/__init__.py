"""A procedure as data: its definition, its file, and the check of its model."""
