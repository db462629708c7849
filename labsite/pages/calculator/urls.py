from django.urls import path

from labsite.pages.calculator import budget, worksheet
from labsite.pages.calculator.conformity import ConformitySheet
from labsite.pages.calculator.curve import CurveSheet
from labsite.pages.calculator.usage import UsageSheet
from labsite.pages.calculator.whole_range import RangeSheet

urlpatterns = [
    path("", budget.budget, name="calculator"),
    *(
        path(f"{sheet.kind}/", worksheet.show, {"sheet": sheet}, name=f"calculator-{sheet.kind}")
        for sheet in (CurveSheet, ConformitySheet, UsageSheet, RangeSheet)
    ),
]
