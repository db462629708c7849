"""Incidents, history, intermediate checks and due dates."""
