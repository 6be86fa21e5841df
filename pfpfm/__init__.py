"""Exact matching of sequencing reads against genomes with the PFP-FM index."""

from typing import TYPE_CHECKING

from pfpfm._base.errors import (
    Error,
    IndexFileError,
    InputError,
    InputWarning,
    MemoryLimitError,
    OutputError,
    ParameterError,
)

__version__ = "0.1.0"
__all__ = [
    "Error",
    "Hit",
    "Index",
    "IndexFileError",
    "InputError",
    "InputWarning",
    "MemoryLimitError",
    "OutputError",
    "ParameterError",
    "Record",
    "Seed",
]

if TYPE_CHECKING:
    from pfpfm._index.index import Hit, Index, Record, Seed
else:

    def __getattr__(name: str) -> object:
        # Loading numpy on first use lets the commands answer --help at once.
        if name not in __all__:
            raise AttributeError(f"module 'pfpfm' has no attribute {name!r}")
        from pfpfm._index import index

        return getattr(index, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
