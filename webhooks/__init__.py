"""Telling other systems that a certificate was issued, amended or withdrawn."""
