"""The errors and warnings that pfpfm raises."""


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


class InputWarning(UserWarning):
    """The input was read, but is probably not what the user meant."""
