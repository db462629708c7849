"""Correction curves: a polynomial with its full covariance matrix (Laaneots 1999 eq. 18 to 24, ISO/TS 28037)."""

from metrology.curve.degree import suggest_degree
from metrology.curve.evaluation import calculate
from metrology.curve.request import MAX_DEGREE, METHODS, Answer, Request

__all__ = ["MAX_DEGREE", "METHODS", "Answer", "Request", "calculate", "suggest_degree"]
