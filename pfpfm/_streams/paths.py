"""Check a run's paths against one another before anything is opened."""

import os
import stat
from collections.abc import Sequence

from pfpfm._base.errors import OutputError, ParameterError

_Identity = tuple[int, int] | str


def check_paths(inputs: list[str], outputs: list[str]) -> None:
    """Refuse an output that would overwrite an input, or share a file or pipe with another."""
    if inputs.count("-") > 1:
        raise ParameterError("only one input can be standard input")
    if outputs.count("-") > 1:
        raise ParameterError("only one output can be standard output")
    files = {_identity(path, 0): path for path in inputs if not _is_stream(path, 0)}
    written: dict[_Identity, str] = {}
    for path in outputs:
        identity, label = _identity(path, 1), _label(path, "output")
        if identity in files:
            other = _label(files[identity], "input")
            raise OutputError(f"the output {label} is the same file as the input {other}")
        if identity in written and not _is_device(path):
            other = f"the output {written[identity]}"
            if not _is_stream(path, 1):
                raise OutputError(f"the output {label} is the same file as {other}")
            raise ParameterError(
                f"the output {label} is the same stream as {other}, where their records would "
                "mix; without --mate-output, pairs are written interleaved"
            )
        written[identity] = label


def require_different_files(inputs: Sequence[Sequence[str]]) -> None:
    """Refuse a file that stands both for the reads and for their mates, or for two mates."""
    seen: dict[_Identity, tuple[int, str]] = {}
    for number, paths in enumerate(inputs if len(inputs) > 1 else ()):
        for path in filter(lambda path: not _is_device(path), paths):
            earlier, other = seen.setdefault(_identity(path, 0), (number, path))
            if earlier != number:
                raise ParameterError(
                    f"the mate file {path} is the same file as {_label(other, 'input')}; "
                    "if its mates alternate, give it once, with --interleaved"
                )


def _label(path: str, direction: str) -> str:
    return f"on standard {direction}" if path == "-" else path


def _status(path: str, standard_descriptor: int) -> os.stat_result | None:
    try:
        return os.stat(standard_descriptor if path == "-" else path)
    except OSError:
        return None


def _identity(path: str, standard_descriptor: int) -> _Identity:
    """Return what two names of one file share."""
    status = _status(path, standard_descriptor)
    return (status.st_dev, status.st_ino) if status else os.path.realpath(path)


def _is_stream(path: str, standard_descriptor: int) -> bool:
    status = _status(path, standard_descriptor)
    return status is not None and not stat.S_ISREG(status.st_mode)


def _is_device(path: str) -> bool:
    """/dev/null and a terminal may take any number of outputs: no program reads them."""
    status = _status(path, 1)
    return status is not None and stat.S_ISCHR(status.st_mode)
