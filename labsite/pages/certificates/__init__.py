"""Issued certificates, for the lab and for its customers."""
