"""Statements of conformity: verdict, conformance probability and global risks (ILAC G8, JCGM 106)."""

from metrology.conformity.assessment import calculate
from metrology.conformity.request import RULES, VERDICTS, Answer, Request, worst

__all__ = ["RULES", "VERDICTS", "Answer", "Request", "calculate", "worst"]
