"""What was released keeps working. `data/released.txt` lists it, and is only ever added to.

Each line is a name, then for a call its parameters: `name=` has a default, and `*name` is starred.
A line that starts `$` is a command, with one of its options or one of its JSON keys.
"""

import argparse
import ast
import contextlib
import inspect
import io
import json
import pkgutil
from pathlib import Path

import pytest

import hertzian
import hertzian.views
from hertzian.cli import check, main, survey
from reading import CHAPTERS, cells

PINNED = (Path(__file__).parent / "data" / "released.txt").read_text().splitlines()
LINES = [line for line in PINNED if not line.startswith("$")]
RUNS = {
    check: ["--frequency=1MHz", "--length=1", "--distance=10"],
    survey: [str(hertzian.example_listing("half-wave")), "--e-limit=0.1", "--h-limit=1e-3"],
}


def broken(line):
    """Why a call written against `line` would now fail; None if it would not."""
    name, *old = line.split()
    thing = pkgutil.resolve_name(name)
    if not old:
        return None
    signature = inspect.signature(thing)
    old = [word for word in old if word != "()"]
    cut = next((i for i, word in enumerate(old) if word.startswith("*")), len(old))
    ordered, named = (
        [word.strip("=") for word in part] for part in (old[:cut], old[cut + 1 :])
    )
    if list(signature.parameters)[:cut] != ordered:
        return f"the parameters no longer start with {ordered}"
    required = {word: 0 for word in old if word.isidentifier()}
    starred = [0, 0] if any(word.startswith("*") and word != "*" for word in old) else []
    try:
        signature.bind(**required)
        signature.bind(*ordered, *starred, **dict.fromkeys(named))
    except TypeError as error:
        return str(error)
    return None


def test_released_names_and_calls_still_work():
    assert len(LINES) > 100
    assert {line: why for line in LINES if (why := broken(line))} == {}


@pytest.mark.parametrize(
    "line",
    [
        "hertzian:Dipole length frequency",
        "hertzian:Dipole frequency length=",
        "hertzian:Dipole frequency length current= * lost=",
    ],
)
def test_a_changed_call_would_be_noticed(line):
    assert broken(line)


def described(name):
    """The line that pins `name`."""
    thing, words = pkgutil.resolve_name(name), []
    if not inspect.isfunction(thing) and not inspect.isclass(thing):
        return name
    if inspect.isclass(thing) and issubclass(thing, Warning):
        return name
    for one in inspect.signature(thing).parameters.values():
        if one.kind is one.KEYWORD_ONLY and not any("*" in word for word in words):
            words.append("*")
        if one.kind is one.VAR_POSITIONAL:
            words.append(f"*{one.name}")
        elif one.kind is not one.VAR_KEYWORD:
            words.append(one.name + "=" * (one.default is not one.empty))
    return " ".join([name, *(words or ["()"])])


def public_names():
    """What is exported, and what the notebooks import, with the members that they use."""
    code = "\n".join(
        c.source for one in CHAPTERS for c in cells(one) if c.cell_type == "code"
    )
    nodes = list(ast.walk(ast.parse(code)))
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    imported = {
        (m.__name__, name) for m in (hertzian, hertzian.views) for name in m.__all__
    }
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("hertzian"):
            imported |= {(node.module, alias.name) for alias in node.names}
    for module, name in sorted(imported):
        thing = getattr(__import__(module, fromlist=[name]), name)
        if inspect.ismodule(thing):
            members = sorted(used & vars(thing).keys())
            yield from (f"{thing.__name__}:{m}" for m in members if f"{name}.{m}" in code)
            continue
        yield f"{module}:{name}"
        ours = [
            base for base in getattr(thing, "__mro__", ()) if "hertzian" in base.__module__
        ]
        for member in sorted({member for base in ours for member in vars(base)}):
            if member[0] != "_" and (module == "hertzian" or member in used):
                yield f"{module}:{name}.{member}"


def keys(value, path=""):
    for item in value if isinstance(value, list) else []:
        yield from keys(item, path)
    for key, item in value.items() if isinstance(value, dict) else []:
        yield path + key
        yield from keys(item, f"{path}{key}.")


@pytest.fixture(scope="module")
def commands():
    """A line for each option and each JSON key."""
    lines = []
    for module, words in RUNS.items():
        name, parser = module.__name__.rpartition(".")[2], argparse.ArgumentParser()
        module.add_options(parser)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            main([name, *words, "--json"])
        options = [word for action in parser._actions for word in action.option_strings]
        lines += [
            f"$ {name} {x}" for x in [*options, *keys(json.loads(printed.getvalue()))]
        ]
    return lines


def test_released_options_and_json_keys_are_still_there(commands):
    released = set(PINNED) - set(LINES)
    assert len(released) > 50
    assert released - set(commands) == set()


def test_all_that_the_next_release_will_promise_is_pinned(commands, tmp_path):
    today = dict.fromkeys([*map(described, public_names()), *commands])
    new = [line for line in today if line not in PINNED]
    (tmp_path / "released.txt").write_text("\n".join([*PINNED, *new, ""]))
    assert not new, f"there are new names; take {tmp_path / 'released.txt'}"
