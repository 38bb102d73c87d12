"""Each name that `hertzian` exports explains itself, with an example that runs."""

import doctest
import inspect
import re

import numpy as np
import pytest

import hertzian
from _tools.pairs import BOOK

EXPORTS = {name: getattr(hertzian, name) for name in hertzian.__all__}
CALLS = [name for name, thing in EXPORTS.items() if callable(thing)]


@pytest.mark.parametrize("name", CALLS)
def test_it_has_an_example_and_that_runs(name):
    names = {"np": np, **EXPORTS}
    tests = doctest.DocTestFinder().find(EXPORTS[name], name, globs=names)
    assert tests[0].examples, f"{name} has no example"
    assert not any(doctest.DocTestRunner(verbose=False).run(one).failed for one in tests)


@pytest.mark.parametrize("name", CALLS)
def test_its_docstrings_cover_every_parameter_and_member(name):
    thing = EXPORTS[name]
    if thing not in (hertzian.AccuracyWarning, hertzian.Solution):  # no reader makes these
        for word in inspect.signature(thing).parameters:
            assert re.search(rf"^ +{word}: |`{word}`", thing.__doc__, re.MULTILINE), word
    for member, value in inspect.getmembers(thing):
        if member[0] != "_" and (inspect.isfunction(value) or isinstance(value, property)):
            assert value.__doc__, member


def test_the_reference_page_shows_them_all():
    page = (BOOK / "reference.rst").read_text(encoding="utf-8")
    assert sorted(re.findall(r"auto(?:class|function|exception):: (\w+)", page)) == sorted(
        CALLS
    )
