"""How results print and pickle, and that the documentation's examples are real."""

import copy
import doctest
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import fairchore

COSTS = {"<b>": {"a&b": 1, "two\nlines": 9}, "Bo": {"a&b": 9, "two\nlines": 1}}


def attributes(verdict):
    public = {name: getattr(verdict, name) for name in dir(verdict) if not name.startswith("_")}
    return {name: value for name, value in public.items() if not callable(value)}


@pytest.mark.parametrize(
    "make",
    [
        lambda: fairchore.solve(COSTS),
        lambda: fairchore.makespan(COSTS),
        lambda: fairchore.check(COSTS, {"<b>": {"two\nlines": 3}, "Bo": ["a&b"]}, copies=[1, 3]),
    ],
)
def test_a_copy_has_every_attribute(make):
    for twin in pickle.loads(pickle.dumps(make())), copy.deepcopy(make()):
        assert attributes(twin) == attributes(make())
        assert repr(copy.copy(twin)) == repr(make())


def test_labels_cannot_break_the_layout():
    result = fairchore.solve(COSTS)
    assert len(repr(result).splitlines()) == 4
    html = result._repr_html_()
    assert html.count("<tr>") == 3 and "&lt;b&gt;" in html and "a&amp;b" in html and "<b>" not in html


def test_a_large_result_prints_briefly():
    lines = repr(fairchore.solve([[1] * 5000] * 100)).splitlines()
    assert len(lines) < 40 and max(map(len, lines)) < 100
    assert lines[1].endswith("and 42 more") and lines[-2] == "and 70 more"


@pytest.mark.parametrize(
    ("cost", "text"),
    [
        (0, "0"),
        (100, "100"),
        (0.1, "0.1"),
        (Fraction(2, 3), "0.666667"),
        (1234567, "1234567"),
        (10**999, "1e+999"),
    ],
    ids=lambda value: str(value)[:9],
)
def test_numbers_print_briefly(cost, text):
    assert repr(fairchore.solve([[cost]])).splitlines()[1].split()[1] == text


def test_the_examples_are_real(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[3])
    for outcome in doctest.testfile("docs/python.md", False, encoding="utf-8"), doctest.testmod(fairchore):
        assert outcome.attempted and not outcome.failed
