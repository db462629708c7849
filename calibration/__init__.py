"""Procedures, sessions, readings and their evaluation."""
