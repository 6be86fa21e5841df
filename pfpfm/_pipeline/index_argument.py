"""The index of a job, which may be given as an index, its file, or a reference to index."""

import os
from collections.abc import Callable

from pfpfm._index.index import Index
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

# Called with a phase, the work done, and the total or 0 if that is unknown.
Progress = Callable[[str, int, int], None]

# Index.open knows best what to say of these, such as whose index they are.
_NO_REFERENCES = (Format.INDEX, Format.BINARY, Format.TEXT, Format.EMPTY)


def load_index(
    index: Index | str, verify: bool, threads: int, progress: Progress | None, recursive: bool
) -> Index:
    if isinstance(index, Index):
        return index
    # A look into a pipe would use up its first bytes, and an index cannot be one.
    if index != "-" and os.path.isfile(index):
        with Source(index) as source:
            if source.format in _NO_REFERENCES:
                return Index._open(index, verify, threads)
    return Index.build(index, recursive=recursive, threads=threads, progress=progress)


def index_paths(index: Index | str) -> list[str]:
    """The file that no output may replace, if there is one."""
    if isinstance(index, Index):
        return [index._file[0]] if index._file else []
    return [index]
