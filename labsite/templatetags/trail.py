from django import template

from audit.wording import changes_in_words

register = template.Library()
register.filter("changes", changes_in_words)
