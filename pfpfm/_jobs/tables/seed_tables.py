"""The tables of pfpfm-seed, a chunk of reads at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pfpfm._formats.reads.chunk import Chunk
from pfpfm._jobs.tables.match_rows import Matches, MatchRows, within
from pfpfm._jobs.tables.rows import PafLines, Rows
from pfpfm._reports.tally import Tally
from pfpfm._search.coverage import uncovered
from pfpfm._search.pattern_sets import PatternSets
from pfpfm._search.searcher import Searcher
from pfpfm._search.seeded_reads import SeededReads


@dataclass
class SeedTable:
    searcher: Searcher
    tally: Tally
    form: MatchRows
    min_length: int
    min_count: int
    max_count: int | None

    def header(self) -> bytes:
        return self.form.headings() + b"\n"

    def rows(self, chunk: Chunk) -> Iterator[memoryview]:
        reads = chunk.sequences()
        seeded = SeededReads(reads, *self.searcher.seeds(reads, self.min_length, self.min_count))
        if self.max_count is not None:
            seeded = seeded.up_to_count(self.max_count)
        self.tally.add_seeded(seeded, chunk.is_read)
        return self._seed_rows(chunk, seeded)

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        return self.form.text(self._matches(chunk, seeded))

    def _matches(self, chunk: Chunk, seeded: SeededReads) -> Matches:
        def sets() -> PatternSets:
            starts, ends, counts = seeded.table.T
            return PatternSets(self.searcher, within(seeded.reads, owners, starts, ends), counts)

        owners = seeded.owners()
        return Matches(chunk, owners, seeded.table, sets)


class PafTable(SeedTable):
    def header(self) -> bytes:
        return b""

    def _seed_rows(self, chunk: Chunk, seeded: SeededReads) -> Iterator[memoryview]:
        assert self.form.positions
        matches = self._matches(chunk, seeded)
        owners = matches.owners
        numbers = np.column_stack((seeded.lengths[owners], seeded.table))
        records = self.searcher.record_names, self.searcher.record_lengths
        for some, offsets, hits in matches.located(self.form.positions):
            yield from PafLines(chunk, owners[some], numbers[some], offsets, hits, *records)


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
