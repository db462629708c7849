"""Issuing, amending and withdrawing certificates; their snapshot, PDF, DCC and signature; and verifying them."""

import warnings

# pyHanko imports it for signatures that Etalon never makes, and every command would begin with the warning.
warnings.filterwarnings("ignore", "DSA is deprecated")
