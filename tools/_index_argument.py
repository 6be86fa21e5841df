"""The INDEX argument, which is an index file or a reference to index on the spot."""

import os

from pfpfm._index.index import Index
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

from ._progress import Progress

# Index.open knows best what to say of these, such as whose index they are.
_NO_REFERENCES = (Format.INDEX, Format.BINARY, Format.TEXT, Format.EMPTY)


def load_index(path: str, *, verify: bool, threads: int, quiet: bool) -> Index:
    # A look into a pipe would use up its first bytes, and an index cannot be one.
    if path != "-" and os.path.isfile(path):
        with Source(path) as source:
            if source.format in _NO_REFERENCES:
                return Index._open(path, verify, threads)
    with Progress(quiet) as progress:
        return Index.build(path, threads=threads, progress=progress)
