"""From a section's basis to its results. Plain JSON values in and out, and no database.

The basis holds everything that the results depend on (see `calibration.basis`), so a stored basis can be evaluated
again at any time, also from inside a certificate.
"""
