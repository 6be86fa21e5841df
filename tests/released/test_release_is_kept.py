"""All that release 0.1.0 offers gives what it gave. record.py makes the recording."""

import ast
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import released_calls
import released_inputs
import released_results

RECORDED = json.loads(Path(__file__).with_name("release-0.1.0.json").read_text())


def as_far_as_recorded(now, recorded):
    """Drop the keys that dictionaries have gained since."""
    if isinstance(now, dict) and isinstance(recorded, dict):
        return {key: as_far_as_recorded(now[key], recorded[key]) for key in recorded if key in now}
    if isinstance(now, list) and isinstance(recorded, list) and len(now) == len(recorded):
        return list(map(as_far_as_recorded, now, recorded))
    return now


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("released")
    released_inputs.write_inputs(path)
    return path


@pytest.fixture(scope="module")
def index_results(folder):
    """The other calls need the indexes that these write."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        calls = [call for call in RECORDED["commands"] if call.startswith("index ")]
        results = {call: released_results.run_command(call) for call in calls}
        released_results.namespace()["index"].save("saved.idx")
    return results


@pytest.fixture(autouse=True)
def in_folder(folder, index_results, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.mark.parametrize("call", RECORDED["commands"])
def test_command(call, index_results):
    recorded = RECORDED["commands"][call]
    now = index_results.get(call) or released_results.run_command(call)
    assert as_far_as_recorded(now, recorded) == recorded


@pytest.mark.parametrize("script", RECORDED["scripts"])
def test_script_is_installed_and_lists_its_flags(script, capsys):
    command = script.partition("-")[2]
    assert set(released_results.flags(command)) >= set(RECORDED["flags"][command])
    with pytest.raises(SystemExit) as stop:
        released_results.scripts()[script](["--version"])
    assert (stop.value.code, capsys.readouterr().out.split()[0]) == (0, script)


def test_commands_run_as_a_module():
    command = [sys.executable, "-m", "pfpfm_tools", "count", "reads.fq", "ref.idx"]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert table.splitlines() == RECORDED["commands"]["count reads.fq ref.idx"]["stdout"]


@pytest.mark.parametrize("expression", RECORDED["expressions"])
def test_python_call(expression):
    recorded = RECORDED["expressions"][expression]
    assert as_far_as_recorded(released_results.evaluate(expression), recorded) == recorded


@pytest.mark.parametrize("name", RECORDED["signatures"])
def test_signature_has_gained_only_optional_parameters(name):
    recorded, now = RECORDED["signatures"][name], released_results.signatures()[name]
    if recorded is None:
        assert now is None
        return
    positional = [each for each in recorded if each[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert [each for each in recorded if each not in now] == []
    assert [each for each in now if each not in recorded and each[2] is None] == []


@pytest.mark.parametrize("expression", RECORDED["pickles"])
def test_pickle_of_the_release_loads(expression):
    recorded = RECORDED["pickles"][expression]
    value = pickle.loads(recorded["pickle"].replace(released_results.FOLDER, os.getcwd()).encode())
    assert released_results.describe(value) == recorded["value"]
    assert type(value) is type(eval(expression, released_results.namespace()))


def test_every_call_is_recorded():
    assert list(RECORDED["commands"]) == released_calls.COMMANDS
    assert list(RECORDED["expressions"]) == released_calls.EXPRESSIONS
    assert list(RECORDED["pickles"]) == released_calls.PICKLED


@pytest.mark.parametrize("command", RECORDED["flags"])
def test_every_released_flag_is_in_a_call_that_succeeds(command):
    calls = [call.split() for call, result in RECORDED["commands"].items() if not result["status"]]
    used = {word for words in calls if (command or words[-1]) == words[0] for word in words}
    assert RECORDED["flags"][command]
    assert set(RECORDED["flags"][command]) - used == set()


@pytest.mark.parametrize("name", RECORDED["signatures"])
def test_every_released_name_and_parameter_is_in_a_call_that_succeeds(name):
    def is_the_name(node):
        return getattr(node, "attr", getattr(node, "id", None)) == name.rpartition(".")[2]

    nodes = [
        node
        for expression, result in RECORDED["expressions"].items()
        if "value" in result
        for node in ast.walk(ast.parse(expression))
    ]
    assert any(map(is_the_name, nodes))
    calls = [node for node in nodes if isinstance(node, ast.Call) and is_the_name(node.func)]
    used = {keyword.arg for call in calls for keyword in call.keywords}
    assert {parameter for parameter, *_ in RECORDED["signatures"][name] or []} - used == set()
