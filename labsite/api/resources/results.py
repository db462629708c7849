"""A session's results. Each figure is the text that pages and certificates print; nothing is rounded here."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.findings import findings
from calibration.models import Section, Session
from calibration.questions import Question, questions
from calibration.selectors.sessions import live_sections
from calibration.services.results import FIT_TASK, SIMULATION_TASK
from jobs.models import Job
from jobs.selectors import latest_job
from labsite.api.fields import Strict


def _text(meaning: str = "") -> serializers.CharField:
    return serializers.CharField(allow_null=True, help_text=meaning or None)


class RemarkSerializer(Strict):
    code = serializers.CharField()
    detail = serializers.CharField()


class ObstacleSerializer(Strict):
    field = serializers.CharField()
    detail = serializers.CharField()


class CalculationSerializer(Strict):
    kind = serializers.CharField()
    request = serializers.DictField(help_text="`compute/KIND/` answers it with `answer`.")
    answer = serializers.DictField()


class BudgetLineSerializer(Strict):
    name = serializers.CharField()
    title = serializers.CharField()
    unit = serializers.CharField()
    estimate = serializers.CharField()
    distribution = serializers.CharField()
    n = serializers.IntegerField(allow_null=True, help_text="The number of readings.")
    u = serializers.CharField()
    sensitivity = serializers.CharField()
    contribution = serializers.CharField()
    share = serializers.CharField(help_text="Of the variance, in %.")
    dof = serializers.CharField()


class BudgetTableSerializer(Strict):
    rows = BudgetLineSerializer(many=True)
    second_order = serializers.DictField(child=serializers.CharField(), allow_null=True)
    u = serializers.CharField()
    dof = serializers.CharField()
    U = serializers.CharField(help_text="Before it is rounded for the certificate or raised to the capability.")


class PrintedPointSerializer(Strict):
    nominal = serializers.CharField()
    label: Any = serializers.CharField()
    direction = serializers.CharField()
    indication = _text("The mean indication, in `unit`. Null for a material measure.")
    reference = _text("The reference value, in `unit`. Null for a material measure.")
    value = _text("A material measure's measured value, in `unit`.")
    deviation = _text("Indication minus reference, or measured value minus nominal, in `result_unit`.")
    correction = _text("The negative of the deviation.")
    U = _text("Expanded uncertainty, in `result_unit`.")
    k = _text()
    lower = _text("The lower limit of the deviation.")
    upper = _text("The upper limit of the deviation.")
    verdict = _text("Null where no conformity is stated.")
    hysteresis = _text()
    in_scope = serializers.BooleanField(allow_null=True)


class PointChoiceSerializer(Strict):
    key = serializers.CharField()
    options = serializers.ListField(child=serializers.CharField(), help_text="Those that fit this point.")
    taken = serializers.ListField(child=serializers.CharField(), help_text="What its figures rest on.")
    how = serializers.CharField(help_text="`picked`, `evident`, `alike` (all give the same figure) or `open`.")


class ChoiceQuestionSerializer(Strict):
    """Several ranges of a standard, or several scope lines, fit some points."""

    key = serializers.CharField(help_text="Answer under this key in `choices`, of the section or of a point.")
    title = serializers.CharField()
    options = serializers.ListField(child=serializers.CharField())
    open_points = serializers.SerializerMethodField(help_text="These have no U until it is answered.")

    def get_open_points(self, question: Question) -> list[int]:
        return [point["id"] for point in question.open_points]


class PointResultSerializer(PrintedPointSerializer):
    """Figures are null while the point cannot be evaluated; `problems` says why."""

    id = serializers.IntegerField()
    conformance_probability = _text("In %.")
    tur = _text()
    raised_to_floor = serializers.BooleanField(allow_null=True)
    budget = BudgetTableSerializer(allow_null=True)
    choices = PointChoiceSerializer(many=True, default=list)
    calculations = CalculationSerializer(many=True, default=list)
    warnings = RemarkSerializer(many=True, default=list)
    problems = ObstacleSerializer(many=True)


class CurveValueSerializer(Strict):
    indication = serializers.CharField()
    correction = serializers.CharField()
    U = serializers.CharField()


class ResidualSerializer(Strict):
    point = serializers.IntegerField(source="id")
    residual = serializers.CharField()


class PrintedCurveSerializer(Strict):
    """The correction as a polynomial in the indication."""

    degree = serializers.IntegerField()
    method = serializers.CharField()
    formula = serializers.DictField(help_text="As `printed` in the answer of `compute/curve/`.")
    low = _text()
    high = _text()
    k = serializers.CharField()
    table = CurveValueSerializer(many=True)


class FittedCurveSerializer(PrintedCurveSerializer):
    suggested_degree = serializers.IntegerField(allow_null=True)
    dof = serializers.IntegerField()
    residual_sd = _text()
    chi_squared = _text()
    residuals = ResidualSerializer(many=True)
    band = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()), help_text="Indication, correction, U; unrounded."
    )
    warnings = RemarkSerializer(many=True)
    calculation = CalculationSerializer()


class SectionFiguresSerializer(Strict):
    """What a session's section and a certificate's have in common."""

    phase = serializers.CharField()
    unit = serializers.CharField(source="result.unit")
    result_unit = serializers.CharField(source="result.result_unit")
    mpe = serializers.CharField(source="result.mpe")
    rule = serializers.DictField(source="result.rule", allow_null=True)
    verdict = serializers.CharField(source="result.verdict", allow_null=True)


class SectionResultSerializer(SectionFiguresSerializer):
    id = serializers.IntegerField()
    range = serializers.IntegerField(source="range_id")
    name = serializers.CharField(source="range.name")
    procedure = serializers.IntegerField(source="procedure_id")
    complete = serializers.BooleanField(source="result.complete")
    problems = ObstacleSerializer(source="result.problems", many=True)
    points = PointResultSerializer(source="result.points", many=True)
    curve = serializers.SerializerMethodField(help_text="Null until a worker has fitted it to the present readings.")
    guidance = serializers.DictField(source="result.guidance", allow_null=True, help_text="For the instrument's user.")
    questions = serializers.SerializerMethodField()

    @extend_schema_field(ChoiceQuestionSerializer(many=True))
    def get_questions(self, section: Section) -> Any:
        return ChoiceQuestionSerializer(questions(section.result), many=True).data

    @extend_schema_field(FittedCurveSerializer(allow_null=True))
    def get_curve(self, section: Section) -> Any:
        fitted = section.has_current_fit and "refusal" not in section.fit
        return FittedCurveSerializer(section.fit).data if fitted else None


class FindingSerializer(Strict):
    id = serializers.CharField(help_text="To approve, list it in `acknowledge`.")
    code = serializers.CharField()
    text = serializers.CharField()
    blocks = serializers.BooleanField(help_text="It must be mended or waited for, and cannot be acknowledged.")
    section = serializers.IntegerField(allow_null=True)
    points = serializers.ListField(child=serializers.IntegerField())
    field = serializers.CharField()


class JobSerializer(Strict):
    task = serializers.CharField()
    record_id = serializers.IntegerField()
    state = serializers.ChoiceField(Job.State.choices)
    percent = serializers.IntegerField()
    error = serializers.CharField()


class ResultsSerializer(Strict):
    id = serializers.IntegerField(source="session.pk")
    version = serializers.IntegerField(source="session.version")
    state = serializers.CharField(source="session.state")
    verdict = serializers.CharField(source="session.verdict", help_text="Empty while there is none.")
    working = serializers.BooleanField(help_text="A worker has yet to finish a curve or the Monte Carlo check.")
    jobs = JobSerializer(many=True)
    findings = FindingSerializer(many=True, help_text="For an open session; those that block come first.")
    sections = SectionResultSerializer(many=True)


def results_of(session: Session) -> Any:
    # Jobs are read first, so that `working` is never false beside results from before the work.
    fits = [latest_job(FIT_TASK, pk) for pk in live_sections(session).values_list("pk", flat=True)]
    jobs = [job for job in (*fits, latest_job(SIMULATION_TASK, session.pk)) if job]
    whole = {
        "session": session,
        "working": any(job.state in (Job.State.QUEUED, Job.State.RUNNING) for job in jobs),
        "jobs": jobs,
        "findings": findings(session) if session.is_open else [],
        "sections": live_sections(session),
    }
    return ResultsSerializer(whole).data
