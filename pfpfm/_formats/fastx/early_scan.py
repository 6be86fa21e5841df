"""Scan a block of FASTQ before its turn, from a guess at where its first record starts.

The guess is used only if the records before it turn out to end just there. The scanner keeps no
state between records, so the result is then that of scanning in turn.
"""

from typing import NamedTuple

import numpy as np

from pfpfm._formats.reads.chunk import RECORD, Records
from pfpfm._formats.reads.record_error import RecordError
from pfpfm._formats.reads.scanner import likely_fastq_start, scan
from pfpfm._streams.sniff import Format


class EarlyScan(NamedTuple):
    text: memoryview
    guess: int
    # After `spare` entries for the records before the guess, as `scan` fills it from line 0.
    table: Records
    spare: int
    found: int

    def completed(self, start: int, line: int) -> Records | None:
        """Return the table from text[start] on, with its closing entry, or None if that fails."""
        head = np.empty(self.spare + 1, RECORD)
        count = _scan_part(self.text, start, self.guess, line, head)
        if count is None or head[count]["start"] != self.guess:
            return None
        table = self.table[self.spare - count : self.spare + self.found + 1]
        table["line"][count:] += head[count]["line"]
        # numpy would copy the records a field at a time.
        table[:count].view(np.int64)[:] = head[:count].view(np.int64)
        return table


def scan_early(text: memoryview, start: int, most_records: int) -> EarlyScan | None:
    """Faults are left to the scan in turn, which knows the lines."""
    guess, spare = likely_fastq_start(text, start), most_records // 4 + 1
    table = np.empty(spare + most_records + 1, RECORD)
    count = _scan_part(text, guess, len(text), 0, table[spare:])
    return EarlyScan(text, guess, table, spare, count) if count and count < most_records else None


def _scan_part(text: memoryview, start: int, end: int, line: int, table: Records) -> int | None:
    if start > end:
        return None
    try:
        return scan(Format.FASTQ, text[:end], False, line, table, start)
    except RecordError:
        return None
