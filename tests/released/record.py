"""Record what release 0.1.0 (commit 96c589d) gives, with the Python that has it installed:

    RELEASE/bin/python tests/released/record.py

Run this after adding a call. The recording is never edited, or made from later code.
"""

import json
import os
import pickle
import sys
import tempfile
from pathlib import Path

import released_calls
import released_inputs
import released_results

import pfpfm

RECORDING = Path(__file__).resolve().with_name("release-0.1.0.json")


def record():
    scripts = sorted(released_results.scripts())
    commands = [script.partition("-")[2] for script in scripts]
    return {
        "scripts": scripts,
        "flags": {command: released_results.flags(command) for command in commands},
        "signatures": released_results.signatures(),
        "commands": {call: released_results.run_command(call) for call in released_calls.COMMANDS},
        "expressions": {
            each: released_results.evaluate(each) for each in released_calls.EXPRESSIONS
        },
        "pickles": {each: _pickled(each) for each in released_calls.PICKLED},
    }


def _pickled(expression):
    value = eval(expression, released_results.namespace())
    # Protocol 0 is text without lengths, so the path of an index can be exchanged.
    text = pickle.dumps(value, 0).decode().replace(os.getcwd(), released_results.FOLDER)
    return {"pickle": text, "value": released_results.describe(value)}


def main():
    if pfpfm.Index.__module__ != "pfpfm._index" or pfpfm.__version__ != "0.1.0":
        sys.exit(f"{pfpfm.__file__} is not the release")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        released_inputs.write_inputs(Path(folder))
        RECORDING.write_text(json.dumps(record(), indent=1) + "\n")


if __name__ == "__main__":
    main()
