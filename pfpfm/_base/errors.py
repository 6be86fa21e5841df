"""The errors and warnings that pfpfm raises."""

import warnings
from collections.abc import Mapping
from typing import Any


class Error(Exception):
    """Base class of every pfpfm error. The message is one line, fit to show to a user."""


class InputError(Error):
    """A file or sequence cannot be read, or lies past a stated limit."""


class OutputError(Error):
    """A file cannot be written."""


class IndexFileError(InputError):
    """A file is not a pfpfm index, is damaged, or has a newer format."""


class MemoryLimitError(Error):
    """A build needs more memory than it may use."""


class ParameterError(Error, ValueError):
    """An argument is out of range, or asks for something that this index cannot do."""


class BatchError(Error):
    """Some samples of a batch failed. The others have their outputs.

    `errors` has the error of each failed sample by its name, and `summary` covers the others.
    """

    def __init__(self, message: str, errors: Mapping[str, Error], summary: Any) -> None:
        super().__init__(message)
        self.errors, self.summary = errors, summary

    def __reduce__(self) -> tuple[Any, ...]:
        return BatchError, (str(self), self.errors, self.summary)


class InputWarning(UserWarning):
    """The input was read, but is probably not what the user meant."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=1)
