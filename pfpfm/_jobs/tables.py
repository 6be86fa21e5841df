"""The tables of pfpfm-count and pfpfm-seed, a chunk of reads at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk
from pfpfm._formats.sink import Sink
from pfpfm._index.coverage import uncovered
from pfpfm._index.degenerate import DegenerateSearcher, TooDegenerateError, first_with_codes
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads
from pfpfm._jobs.job import Run
from pfpfm._jobs.rows import PafLines, PositionRows, Rows
from pfpfm._reports.tally import Tally
from pfpfm._streams.sniff import Format

# These bound the memory of one search, however many windows or occurrences a chunk has.
WINDOWS_AT_ONCE = 1 << 16
WINDOW_BASES_AT_ONCE = 1 << 22
HITS_AT_ONCE = 1 << 18


class Table(Protocol):
    def header(self) -> bytes: ...
    def rows(self, chunk: Chunk) -> Iterator[memoryview]: ...


def write_table(run: Run, table: Table, sink: Sink, no_header: bool) -> None:
    sink.header = b"" if no_header else table.header()
    run.each_chunk(lambda chunk: ((sink, text) for text in table.rows(chunk.only_reads())))


@dataclass
class _MatchTable:
    searcher: Searcher
    tally: Tally
    positions: int | None

    def header(self) -> bytes:
        return b"#read\tstart\tend\tcount" + (b"\tpositions\n" if self.positions else b"\n")

    def _match_rows(
        self, chunk: Chunk, reads: Spans, owners: Integers, matches: Integers
    ) -> Iterator[memoryview]:
        """Format matches, which are rows of start, end and count."""
        if not self.positions:
            yield from Rows(chunk, owners, matches)
            return
        names = self.searcher.record_names
        for batch, offsets, hits in self._located(reads, owners, matches):
            yield from PositionRows(chunk, owners[batch], matches[batch], offsets, hits, names)

    def _located(
        self, reads: Spans, owners: Integers, matches: Integers
    ) -> Iterator[tuple[slice, Integers, Integers]]:
        assert self.positions
        hits_before = np.concatenate(([0], np.cumsum(np.minimum(matches[:, 2], self.positions))))
        first = 0
        while first < len(matches):
            beyond = np.searchsorted(hits_before, hits_before[first] + HITS_AT_ONCE, "right")
            batch = slice(first, max(first + 1, int(beyond) - 1))
            spans = within(reads, owners[batch], matches[batch, 0], matches[batch, 1])
            yield batch, *self.searcher.locate(spans, self.positions)
            first = batch.stop


@dataclass
class CountTable(_MatchTable):
    window: int | None
    step: int | None

    def rows(self, chunk: Chunk) -> Iterator[memoryview]:
        reads = chunk.sequences()
        lengths = reads.ends - reads.starts
        matched = np.zeros(len(lengths), np.bool_)
        for owners, starts, ends in self._stretches(lengths):
            counts = self._counts(chunk, owners, within(reads, owners, starts, ends))
            matched[owners[counts > 0]] = True
            self.tally.add(windows=len(counts), matched_windows=np.count_nonzero(counts))
            self.tally.add_log_histogram("count", counts)
            matches = np.column_stack((starts, ends, counts))
            yield from self._match_rows(chunk, reads, owners, matches)
        self.tally.add_reads(lengths, matched)

    def _counts(self, chunk: Chunk, owners: Integers, queries: Spans) -> Integers:
        try:
            counts = self.searcher.count(queries)
        except TooDegenerateError as error:
            raise chunk.error(owners[error.number], error.CAUSE) from None
        if not isinstance(self.searcher, DegenerateSearcher):
            # In a read or a genome, N is a base that was not called.
            may_be_primers = chunk.format is Format.FASTA and not self.window
            number = first_with_codes(queries, counts == 0, may_be_primers)
            if number is not None:
                cause = "has an ambiguity code and so matches nothing; --iupac reads codes as sets"
                chunk.source.warn_once("iupac", f"{chunk.place(owners[number])} {cause} of bases")
        return counts

    def _stretches(self, lengths: Integers) -> Iterator[tuple[Integers, Integers, Integers]]:
        """Yield the read, start and end of whole reads or of their windows."""
        if self.window is None:
            yield np.arange(len(lengths)), np.zeros_like(lengths), lengths
            return
        step = self.step or self.window
        per_read = np.maximum((lengths - self.window) // step + 1, 0)
        windows_before = np.concatenate(([0], np.cumsum(per_read)))
        at_once = min(WINDOWS_AT_ONCE, WINDOW_BASES_AT_ONCE // self.window + 1)
        for first in range(0, windows_before[-1], at_once):
            windows = np.arange(first, min(first + at_once, windows_before[-1]))
            owners = np.searchsorted(windows_before, windows, "right") - 1
            starts = (windows - windows_before[owners]) * step
            yield owners, starts, starts + self.window


@dataclass
class SeedTable(_MatchTable):
    min_length: int
    min_count: int
    max_count: int | None

    def rows(self, chunk: Chunk) -> Iterator[memoryview]:
        reads = chunk.sequences()
        seeded = SeededReads(reads, *self.searcher.seeds(reads, self.min_length, self.min_count))
        if self.max_count is not None:
            seeded = seeded.up_to_count(self.max_count)
        self.tally.add_seeded(seeded, chunk.is_read)
        return self._seed_rows(chunk, seeded)

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        return self._match_rows(chunk, seeded.reads, seeded.owners(), seeded.table)


class PafTable(SeedTable):
    def header(self) -> bytes:
        return b""

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        owners = seeded.owners()
        numbers = np.column_stack((seeded.lengths[owners], seeded.table))
        records = self.searcher.record_names, self.searcher.record_lengths
        for batch, offsets, hits in self._located(seeded.reads, owners, seeded.table):
            yield from PafLines(chunk, owners[batch], numbers[batch], offsets, hits, *records)


class PerReadTable(SeedTable):
    def header(self) -> bytes:
        return b"#read\tlength\tcount\tseeds\tlongest\tcovered\n"

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        counts = self.searcher.count(seeded.reads)
        columns = (seeded.lengths, counts, seeded.seed_counts, seeded.longest, seeded.covered)
        return Rows(chunk, np.arange(len(counts)), np.column_stack(columns))


@dataclass
class GapTable(SeedTable):
    min_gap: int

    def header(self) -> bytes:
        return b"#read\tstart\tend\n"

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        return Rows(chunk, *uncovered(seeded.offsets, seeded.table, seeded.lengths, self.min_gap))


def within(reads: Spans, owners: Integers, starts: Integers, ends: Integers) -> Spans:
    origins = reads.starts[owners]
    return Spans(reads.data, origins + starts, origins + ends)
