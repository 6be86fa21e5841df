"""Check a run's paths against one another before anything is opened."""

import os
import stat

from pfpfm._base.errors import OutputError, ParameterError


def check_paths(inputs: list[str], outputs: list[str]) -> None:
    """Refuse an output that would overwrite an input or another output."""
    if inputs.count("-") > 1:
        raise ParameterError("only one input can be standard input")
    if outputs.count("-") > 1:
        raise ParameterError("only one output can be standard output")
    seen = {_identity(path, 0): f"the input {_label(path, 'input')}" for path in inputs}
    for path in outputs:
        identity, label = _identity(path, 1), _label(path, "output")
        if identity is not None and identity in seen:
            raise OutputError(f"the output {label} is the same file as {seen[identity]}")
        seen[identity] = f"the output {label}"


def _label(path: str, direction: str) -> str:
    return f"on standard {direction}" if path == "-" else path


def _identity(path: str, standard_descriptor: int) -> tuple[int, int] | str | None:
    """Return what two names of one regular file share; None for a pipe or a device."""
    try:
        status = os.stat(standard_descriptor if path == "-" else path)
    except OSError:
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
