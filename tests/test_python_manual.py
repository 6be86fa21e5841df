"""The manual of the Python API names all that is public, with the real signatures."""

import inspect
import re

import pytest
from sequence_files import ROOT

import pfpfm
from pfpfm._jobs.options import AnyOptions, RunOptions

MANUAL = (ROOT / "docs" / "python-api.md").read_text()
QUOTED = re.findall(r"`([^`\n]+)`", MANUAL)
PUBLIC = {name: getattr(pfpfm, name) for name in dir(pfpfm) if not name.startswith("_")}
PUBLIC |= {name: getattr(pfpfm.Index, name) for name in dir(pfpfm.Index) if name[0] != "_"}


def is_function(value):
    return callable(value) and inspect.isroutine(value)


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_described(name):
    value = PUBLIC[name]
    if not is_function(value) and not hasattr(value, "_fields"):
        assert name in QUOTED
        return
    shown = {
        match[1]
        for text in QUOTED
        if (match := re.fullmatch(rf"\[?(?:[Ii]ndex\.)?{name}(\(.*\))\]?", text))
    }
    assert shown == {signature(value)}, f"docs/python-api.md should show {name}{signature(value)}"


def test_no_call_is_described_that_there_is_not():
    described = set(re.findall(r"(?m)^\| `(?:[Ii]ndex\.)?(\w+)\(", MANUAL))
    assert "filter_reads" in described
    assert described <= PUBLIC.keys()


def test_the_shared_options_are_described():
    assert set(AnyOptions.__annotations__) <= set(QUOTED)


@pytest.mark.parametrize("name", [name for name in PUBLIC if is_function(PUBLIC[name])])
def test_help_explains_every_argument(name):
    parameters = inspect.signature(PUBLIC[name]).parameters.keys() - {"self"}
    if "options" in parameters:
        parameters = parameters - {"options"} | set(RunOptions.__annotations__)
    assert parameters <= set(re.findall(r"(?m)(?:^ +|`)(\w+)[:`]", PUBLIC[name].__doc__))
