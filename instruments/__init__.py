"""Instrument types, instruments, and the lab's standards with their certificates."""
