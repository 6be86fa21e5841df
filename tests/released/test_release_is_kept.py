"""All that a release offers gives what it gave. record.py makes the recordings."""

import ast
import json
import os
import pickle
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import calls_0_1_0
import calls_0_2_0
import pytest
import released_inputs
import released_results
from corrections import CORRECTIONS, Correction, corrected

CALLS = {"0.1.0": calls_0_1_0, "0.2.0": calls_0_2_0}
RECORDED = {
    release: json.loads(Path(__file__).with_name(f"release-{release}.json").read_text())
    for release in CALLS
}


def each_of(section):
    """Run a test on each entry of this section of each recording."""
    entries = [(release, key) for release in RECORDED for key in RECORDED[release][section]]
    return pytest.mark.parametrize(("release", "key"), entries)


def of_all_releases(section):
    return [entry for recording in RECORDED.values() for entry in recording[section].items()]


def as_far_as_recorded(now, recorded):
    """Drop the keys that dictionaries have gained since."""
    if isinstance(now, dict) and isinstance(recorded, dict):
        return {key: as_far_as_recorded(now[key], recorded[key]) for key in recorded if key in now}
    if isinstance(now, list) and isinstance(recorded, list) and len(now) == len(recorded):
        return list(map(as_far_as_recorded, now, recorded))
    return now


@pytest.fixture(scope="module")
def prepare(tmp_path_factory):
    """Give a release's folder, and the results of its calls that write the indexes there."""

    @cache
    def prepared(release):
        folder = tmp_path_factory.mktemp("released")
        released_inputs.write_inputs(folder)
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(folder)
            calls = [call for call in RECORDED[release]["commands"] if call.startswith("index ")]
            results = {call: released_results.run_command(call) for call in calls}
            released_results.namespace()["index"].save("saved.idx")
        return folder, results

    return prepared


@pytest.fixture
def index_results(release, prepare, monkeypatch):
    folder, results = prepare(release)
    monkeypatch.chdir(folder)
    return results


@each_of("commands")
def test_command(release, key, index_results):
    def run(call):
        return index_results.get(call) or released_results.run_command(call)

    now, expected = corrected(key, RECORDED[release]["commands"][key], run)
    assert as_far_as_recorded(now, expected) == expected


@each_of("scripts")
def test_script_is_installed_and_lists_its_flags(release, key, capsys):
    command = key.partition("-")[2]
    assert set(released_results.flags(command)) >= set(RECORDED[release]["flags"][command])
    with pytest.raises(SystemExit) as stop:
        released_results.scripts()[key](["--version"])
    assert (stop.value.code, capsys.readouterr().out.split()[0]) == (0, key)


@pytest.mark.parametrize("release", ["0.1.0"])
def test_commands_run_as_a_module(release, index_results):
    command = [sys.executable, "-m", "pfpfm_tools", "count", "reads.fq", "ref.idx"]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert table.splitlines() == RECORDED[release]["commands"]["count reads.fq ref.idx"]["stdout"]


@each_of("expressions")
def test_python_call(release, key, index_results):
    now, expected = corrected(key, RECORDED[release]["expressions"][key], released_results.evaluate)
    assert as_far_as_recorded(now, expected) == expected


@each_of("signatures")
def test_signature_has_gained_only_optional_parameters(release, key):
    recorded, now = RECORDED[release]["signatures"][key], released_results.signatures()[key]
    if recorded is None:
        assert now is None
        return
    positional = [each for each in recorded if each[1].startswith("POSITIONAL")]
    assert now[: len(positional)] == positional
    assert [each for each in recorded if each not in now] == []
    assert [each for each in now if each not in recorded and each[2] is None] == []


@each_of("pickles")
def test_pickle_of_the_release_loads(release, key, index_results):
    recorded = RECORDED[release]["pickles"][key]
    value = pickle.loads(recorded["pickle"].replace(released_results.FOLDER, os.getcwd()).encode())
    assert released_results.describe(value) == recorded["value"]
    assert type(value) is type(eval(key, released_results.namespace()))


@pytest.mark.parametrize("release", CALLS)
def test_every_call_is_recorded(release):
    assert list(RECORDED[release]["commands"]) == CALLS[release].COMMANDS
    assert list(RECORDED[release]["expressions"]) == CALLS[release].EXPRESSIONS
    assert list(RECORDED[release]["pickles"]) == CALLS[release].PICKLED


@each_of("flags")
def test_every_released_flag_is_in_a_call_that_succeeds(release, key):
    calls = [call.split() for call, result in of_all_releases("commands") if not result["status"]]
    used = {word for words in calls if (key or words[-1]) == words[0] for word in words}
    assert RECORDED[release]["flags"][key]
    assert set(RECORDED[release]["flags"][key]) - used == set()


@each_of("signatures")
def test_every_released_name_and_parameter_is_in_a_call_that_succeeds(release, key):
    def is_the_name(node):
        return getattr(node, "attr", getattr(node, "id", None)) == key.rpartition(".")[2]

    nodes = [
        node
        for expression, result in of_all_releases("expressions")
        if "value" in result
        for node in ast.walk(ast.parse(expression))
    ]
    assert any(map(is_the_name, nodes))
    calls = [node for node in nodes if isinstance(node, ast.Call) and is_the_name(node.func)]
    used = {keyword.arg for call in calls for keyword in call.keywords}
    parameters = RECORDED[release]["signatures"][key] or []
    offered = {name for name, kind, _ in parameters if kind != "VAR_KEYWORD"}
    assert offered.union(RECORDED[release].get("keywords", {}).get(key, [])) - used == set()


def test_every_correction_concerns_a_recorded_call():
    calls = [call for call, _ in of_all_releases("commands") + of_all_releases("expressions")]
    unused = [each for each in CORRECTIONS if not any(re.search(each.calls, c) for c in calls)]
    assert unused == []


def test_a_correction_changes_only_what_it_states():
    corrections = [
        Correction("", "^map", reword=("$", " -x"), replace=("old", "new"), ignore=r" s:\d"),
        Correction("", "^tag", ignore=".*"),
        Correction("", "^map", added="^more"),
        Correction("", "^map", values={"s.json": {"mapped": 2}}),
    ]
    recorded = {"stdout": ["old s:1 kept"], "s.json": {"reads": 3, "mapped": 1}}
    now, expected = corrected(
        "map", recorded, lambda call: [f"{call} old s:2", "more"], corrections
    )
    assert now == ["map -x old"]
    assert expected == {"stdout": ["new kept"], "s.json": {"reads": 3, "mapped": 2}}
