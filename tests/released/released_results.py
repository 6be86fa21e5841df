"""Make calls to whichever pfpfm is installed, and reduce their results to what is promised.

The wording of messages, timings, an index's bytes and the version string are not promised.
"""

import bz2
import gzip
import inspect
import io
import json
import lzma
import os
import re
import shlex
import shutil
import sys
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import ExitStack, contextmanager
from importlib import import_module, metadata
from pathlib import Path

import numpy as np
import pysam
import released_inputs
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import pfpfm

FOLDER = "{folder}"  # stands for the working folder in a pickle
_COMPRESSIONS = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_OPAQUE = {b"\x89PNG": "PNG", b"%PDF": "PDF", b"<?xml": "SVG", b"\x28\xb5\x2f\xfd": "zstd"}
_MAY_CHANGE = ("format_version", "bytes", "bytes_per_base")


def scripts():
    """The `main` of each installed script, by the script's name."""
    return {point.name: point.load() for point in metadata.distribution("pfpfm").entry_points}


def flags(command):
    """The flags that a command's help lists."""
    text = _run([*command.split(), "--help"], os.devnull)[1].decode()
    entries = re.findall(r"^  (-\S.*?)(?:  |$)", text, re.MULTILINE)
    return sorted({flag for entry in entries for flag in re.findall(r"(?<!\S)-[\w-]+", entry)})


def signatures():
    """The parameters of each public name, as [name, kind, default]; None if it takes none."""
    public = {name: getattr(pfpfm, name) for name in pfpfm.__all__}
    found = {
        name: _parameters(value) if issubclass(value, tuple) else None
        for name, value in public.items()
        if isinstance(value, type)
    }
    found |= {name: _parameters(value) for name, value in public.items() if name not in found}
    for name in dir(pfpfm.Index):
        if not name.startswith("_"):
            member = getattr(pfpfm.Index, name)
            found[f"Index.{name}"] = _parameters(member) if callable(member) else None
    return found


def _parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def run_command(call):
    """Run a call in the working folder. All that it writes, but for indexes, is then removed."""
    line, _, stdin = call.partition(" <")
    words = shlex.split(line)
    before = set(Path().iterdir())
    status, out, err = _run(words, stdin or os.devnull)
    result = {"status": status, "says something": bool(re.sub(r".*: warning: .*\n", "", err))}
    if words[-1] in ("-h", "--help", "--version"):
        result["stdout"] = re.match(r"(usage: )?\S+", out.decode())[0]
        return result
    return result | {"stdout": _content(words, "stdout", out)} | _written(words, before)


def _written(words, before):
    """The new files of the working folder, and the content of those that are no index."""
    new = sorted(set(Path().iterdir()) - before)
    files = [file for path in new for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    result = {"files": list(map(str, files))}
    for path in files:
        if path.suffix != ".idx":
            result[str(path)] = _content(words, path.name, path.read_bytes())
            path.unlink()
    for path in filter(Path.is_dir, new):
        shutil.rmtree(path)
    return result


def _run(words, stdin):
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        with ExitStack() as stack:
            stack.enter_context(_redirected("stdin", 0, stack.enter_context(open(stdin, "rb"))))
            stack.enter_context(_redirected("stdout", 1, out))
            stack.enter_context(_redirected("stderr", 2, err))
            try:
                status = import_module("pfpfm_tools.__main__").main(words)
            except SystemExit as stop:
                status = stop.code
        out.seek(0)
        err.seek(0)
        return status, out.read(), err.read().decode()


@contextmanager
def _redirected(name, descriptor, file):
    stream, saved = getattr(sys, name), os.dup(descriptor)
    os.dup2(file.fileno(), descriptor)
    try:
        with open(descriptor, "w" if descriptor else "r", closefd=False) as replacement:
            setattr(sys, name, replacement)
            yield
    finally:
        setattr(sys, name, stream)
        os.dup2(saved, descriptor)
        os.close(saved)


def _content(words, name, data):
    """A list must stay as it is, and a dictionary may gain keys."""
    for magic, kind in _OPAQUE.items():
        if data.startswith(magic):
            return kind
    if data.startswith(b"CRAM"):
        return ["CRAM", *_decoded(data)]
    for magic, module in _COMPRESSIONS.items():
        if data.startswith(magic):
            inner = module.decompress(data)
            if inner.startswith(b"BAM\1"):
                return ["BAM", *_decoded(data)]
            return [module.__name__, *_content(words, name, inner)]
    text = data.decode()
    lines = [_without_details(line) for line in text.splitlines()]
    if not lines:
        return []
    if words[0] == "inspect":
        return _report(text, is_old=words[1].startswith("version"))
    if words[0] == "tune" or name == "tune.tsv":
        return [re.sub(r"\d+\.\d+", "X", line) for line in lines]
    if name.endswith(".json"):
        return json.loads(text)
    if name == "s.tsv":
        header, row = (line.split("\t") for line in lines)
        return {"first column": header[0], **dict(zip(header, row, strict=True))}
    if name == "all.tsv":
        header, *rows = (line.split("\t") for line in lines)
        return [dict(zip(header, row, strict=True)) for row in rows]
    return lines


def _decoded(data):
    with tempfile.NamedTemporaryFile() as file:
        file.write(data)
        file.flush()
        verbosity = pysam.set_verbosity(0)
        with pysam.AlignmentFile(file.name, check_sq=False) as records:
            lines = str(records.header).splitlines()
            lines += [record.to_string() for record in records.fetch(until_eof=True)]
        pysam.set_verbosity(verbosity)
    return [_without_details(line) for line in lines if line]


def _without_details(line):
    if line.startswith("@PG"):
        return line.replace(f"VN:{pfpfm.__version__}", "VN:")
    # Decoding CRAM made the release add MD and NM, which was a fault.
    return re.sub(r"\t(UR:|MD:Z:|NM:i:)[^\t]*", "", line)


def _report(text, is_old):
    if text.startswith("{"):
        report = top = json.loads(text)
        sizes = report["sections"]
    else:
        blocks = [block.splitlines() for block in text.split("\n\n")]
        report = {
            title: {row.split()[0]: row.split()[1] for row in rows} for title, *rows in blocks
        }
        top, sizes = report["Index"], report["Sections, in bytes"]
    top.update({key: "any" for key in _MAY_CHANGE if key in top})
    if not is_old:
        sizes.clear()  # a new format version has sections of its own
    return report


def namespace():
    return {
        **{name: getattr(pfpfm, name) for name in pfpfm.__all__},
        "index": pfpfm.Index.open("ref.idx"),
        "reads": list(released_inputs.READS.values()),
        "records": released_inputs.RECORDS,
        "phases": [],
        "SeqIO": SeqIO,
        **{each.__name__: each for each in (io.BytesIO, Path, Seq, SeqRecord, pysam)},
    }


def evaluate(expression):
    before = set(Path().iterdir())
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", pfpfm.InputWarning)
        try:
            result = {"value": describe(eval(expression, namespace()))}
        except (pfpfm.Error, TypeError) as error:
            result = {"raises": type(error).__name__}
    written = _written([expression], before)
    written["files"] = [name for name in written["files"] if not name.endswith(".idx")]
    return result | written | {each.category.__name__: True for each in caught}


def describe(value):
    if isinstance(value, np.ndarray):
        return f"{value.dtype} array {value.tolist()}"
    if isinstance(value, pfpfm.Index):
        return repr((value.w, value.p, value.records, value.count("ACG")))
    if isinstance(value, Mapping):
        kept = {key: "any" if key in _MAY_CHANGE else each for key, each in value.items()}
        return json.loads(json.dumps(kept))
    if hasattr(value, "errors"):
        return repr((value, value.errors, value.summary))
    return repr(value)
