from django import forms
from django.http import QueryDict

from labsite.pages.rows import Rows


class Number(forms.Form):
    value = forms.IntegerField()


def posted(values):
    return QueryDict("&".join(f"rows={key}&rows-{key}-value={value}" for key, value in enumerate(values)))


def test_empty_rows_do_not_count_towards_the_limit():
    rows = Rows(Number, posted(["1", "", "+", "2"]), "rows", most=2)
    assert (rows.is_valid(), rows.cleaned_data) == (True, [{"value": 1}, {"value": 2}])


def test_too_many_rows_are_refused_unread_and_shown_as_typed():
    rows = Rows(Number, posted(["1", "two", "3"]), "rows", most=2)
    assert not rows.is_valid()
    assert rows.non_field_errors() == ["This table can have at most 2 rows, and has 3. Nothing was saved."]
    assert [(form["value"].value(), form.errors) for form in rows.shown] == [("1", {}), ("two", {}), ("3", {})]


def test_a_page_names_the_limit_and_says_when_it_leaves_rows_out(client, qa):
    client.force_login(qa)
    keys = range(5000)
    page = client.post(
        "/instrument-types/new/", {"ranges": list(keys), **{f"ranges-{key}-name": f"R{key}" for key in keys}}
    ).text
    assert "at most 200 rows, and has 5000" in page
    assert "Only the first 400 are shown." in page
    assert ('value="R399"' in page, 'value="R400"' in page) == (True, False)
