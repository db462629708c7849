"""The lab, its people and its customers."""
