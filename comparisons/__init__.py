"""Comparisons with other laboratories, their reports, and the capabilities that they show."""
