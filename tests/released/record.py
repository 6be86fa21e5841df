"""Record what a release gives, with the Python that has it installed:

    RELEASE/bin/python tests/released/record.py

Release 0.1.0 is commit 96c589d, and 0.2.0 is f761562. Run this after adding a call. A recording is
never edited, or made from later code: corrections.py says where today's results differ on purpose.
"""

import inspect
import json
import os
import pickle
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import released_inputs
import released_results

import pfpfm

RECORDING = Path(__file__).resolve().with_name(f"release-{pfpfm.__version__}.json")


def record():
    calls = import_module(f"calls_{pfpfm.__version__.replace('.', '_')}")
    scripts = sorted(released_results.scripts())
    commands = [script.partition("-")[2] for script in scripts]
    return {
        "scripts": scripts,
        "flags": {command: released_results.flags(command) for command in commands},
        "signatures": released_results.signatures(),
        "keywords": _keywords(),
        "commands": {call: released_results.run_command(call) for call in calls.COMMANDS},
        "expressions": {each: released_results.evaluate(each) for each in calls.EXPRESSIONS},
        "pickles": {each: _pickled(each) for each in calls.PICKLED},
    }


def _keywords():
    """The names that `**options` stands for, in each function that takes it."""
    found = {}
    for name in pfpfm.__all__:
        if annotation := inspect.get_annotations(getattr(pfpfm, name)).get("options"):
            options = getattr(import_module("pfpfm._jobs.options"), annotation[len("Unpack[") : -1])
            found[name] = sorted(options.__optional_keys__)
    return found


def _pickled(expression):
    value = eval(expression, released_results.namespace())
    # Protocol 0 is text without lengths, so the path of an index can be exchanged.
    text = pickle.dumps(value, 0).decode().replace(os.getcwd(), released_results.FOLDER)
    return {"pickle": text, "value": released_results.describe(value)}


def is_release():
    """Later commits carry a release's version for a while, but have moved its modules."""
    if pfpfm.__version__ == "0.1.0":
        return pfpfm.Index.__module__ == "pfpfm._index"
    return pfpfm.__version__ == "0.2.0" and pfpfm.tag_reads.__module__ == "pfpfm._jobs.tagging"


def main():
    if not is_release():
        sys.exit(f"{pfpfm.__file__} is not the release")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        released_inputs.write_inputs(Path(folder))
        RECORDING.write_text(json.dumps(record(), indent=1) + "\n")


if __name__ == "__main__":
    main()
