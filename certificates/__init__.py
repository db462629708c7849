"""Issuing, amending and withdrawing certificates; their snapshot, PDF, DCC and signature; and verifying them."""
