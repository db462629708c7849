"""Bringing a lab's records in from spreadsheets."""
