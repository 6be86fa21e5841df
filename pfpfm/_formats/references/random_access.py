"""Fetch chosen records of a FASTA file with pyfastx, where that gives what our reader would."""

import os
from collections.abc import Collection, Generator
from contextlib import closing
from pathlib import Path

from pfpfm._base.spans import ReferenceBlock
from pfpfm._formats.references.reference import in_blocks
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

# pyfastx takes a record's size in the file as a 32-bit number, and a base may take three bytes.
_LONGEST_RECORD = 2**31 // 3


def fetch_records(path: str, names: Collection[bytes]) -> Generator[ReferenceBlock, None, bool]:
    """Yield the records in the file's order, each once it is checked. Return whether all came.

    It stops at any doubt, also at a missing name: only our reader reports faults.
    """
    # pyfastx crashes on a path that is not UTF-8.
    if path == "-" or not os.path.isfile(path) or path.encode(errors="replace").decode() != path:
        return False
    with Source(path) as source:
        has_index = _has_current_index(path, source.plain_file)
        # Without an index nothing is gained on gzip, and pyfastx would not notice a cut.
        if source.format is not Format.FASTA or not (has_index or source.plain_file):
            return False
    try:
        import pyfastx
    except ImportError:  # as on Linux on ARM
        return False
    try:
        fasta = pyfastx.Fasta(path, memory_index=not has_index)
        for record in sorted((fasta[name.decode()] for name in names), key=lambda each: each.id):
            if not 0 < len(record) <= _LONGEST_RECORD:
                return False
            # One base more shows whether the record is as long as the index says.
            bases = fasta.fetch(record.name, (1, len(record) + 1)).encode()
            is_in_place = record.description.split()[:1] == [record.name]
            if not (is_in_place and len(bases) == len(record) and bases.isalpha()):
                return False
            yield from in_blocks(record.name.encode(), memoryview(bases))
    except (KeyError, ValueError, OSError, RuntimeError, SystemError):
        return False
    return True


def _has_current_index(path: str, is_plain: bool) -> bool:
    """A file that is copied or unpacked keeps its old date, so its time of change counts too."""
    import sqlite3

    try:
        index, fasta = os.stat(f"{path}.fxi"), os.stat(path)
        if index.st_mtime_ns < fasta.st_mtime_ns or index.st_ctime_ns < fasta.st_ctime_ns:
            return False
        address = Path(f"{path}.fxi").absolute().as_uri()
        with closing(sqlite3.connect(f"{address}?mode=ro", uri=True)) as database:
            (end,) = database.execute("SELECT max(boff + blen) FROM seq").fetchone()
    except (OSError, sqlite3.Error):
        return False
    # pyfastx counts a last line feed that the file lacks.
    return end is not None and (not is_plain or end - fasta.st_size in (0, 1))
