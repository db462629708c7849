from decimal import Decimal

import pytest
from django.template import Context, Template
from django.test import RequestFactory
from django.views.defaults import server_error
from pytest_django.asserts import assertInHTML

from accounts.services import save_customer
from labsite.pages.long_select import long_choice
from labsite.templatetags.figures import number, places


def test_a_column_is_padded_so_that_its_decimal_marks_line_up():
    column = [{"result": {"U": text}} for text in ("-0.120", "12.5", "7")]
    most = places(column, "result.U")
    assert [number(row["result"]["U"], most) for row in column] == [
        '<span class="number" data-pad="">−0.120</span>',
        '<span class="number" data-pad="00">12.5</span>',
        '<span class="number" data-pad=".000">7</span>',
    ]


@pytest.mark.parametrize(("value", "shown"), [(0, "0"), (Decimal("1.0E-7"), "0.00000010"), (None, "—"), ("<", "&lt;")])
def test_a_number_keeps_its_digits_and_a_missing_one_is_a_dash(value, shown):
    assert f">{shown}<" in number(value)


def test_each_verdict_has_a_word_and_an_icon_of_its_own():
    names = ("pass", "conditional_pass", "undecided", "conditional_fail", "fail")
    badges = [Template("{% load parts %}{% verdict name %}").render(Context({"name": name})) for name in names]
    assert [badge.partition("</svg>")[2] for badge in badges] == [
        name.replace("_", " ").capitalize() + "</span>" for name in names
    ]
    assert len({badge.partition("<path")[2].partition("/>")[0] for badge in badges}) == len(names)


def test_the_page_for_a_fault_needs_no_database():
    assert "Something went wrong" in server_error(RequestFactory().get("/")).text


@pytest.mark.parametrize("as_sent", [int, str])
def test_a_long_select_marks_its_choice_and_keeps_names_as_text(admin, customer, as_sent):
    marked_up = save_customer(actor=admin, name='<b> & "Sons"')
    markup = long_choice("customers").widget.render("owner", as_sent(marked_up.pk), {"id": "id_owner"})
    assertInHTML(f'<option value="{marked_up.pk}" selected>&lt;b&gt; &amp; &quot;Sons&quot;</option>', markup)
    assertInHTML(f'<option value="{customer.pk}">First Customer</option>', markup)
