"""What a section's figures were chosen from, and the limits that are in doubt on a record's page."""

from django import template

from calibration.models import Section
from calibration.questions import point_names, questions
from instruments import bare_numbers

register = template.Library()


@register.filter
def choices_of(section: Section) -> list[dict[str, object]]:
    """For sessions/_choices.html. Once the section has its pick, what is still open differs from point to point."""
    return [
        {
            "question": question,
            "used": question.used(section.result),
            "open": point_names(section.result, question.open_points, briefly=True),
            "has_pick": section.choices.get(question.key) in question.options,
        }
        for question in questions(section.result)
    ]


@register.inclusion_tag("instruments/_bare_numbers.html")
def doubtful_limits(record: bare_numbers.Limited) -> dict[str, object]:
    return {"doubts": bare_numbers.in_record(record)}
