"""The table of pfpfm-count, a chunk of reads at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._jobs.tables.match_rows import Matches, MatchRows, within
from pfpfm._reports.tally import Tally
from pfpfm._search.variants import TooVagueError, VariantFinder, Variants, first_with_codes
from pfpfm._streams.sniff import Format

if TYPE_CHECKING:
    from pfpfm._reports.group_grid import GroupGrid

# These bound the memory of one search, however many windows a chunk has.
WINDOWS_AT_ONCE = 1 << 16
WINDOW_BASES_AT_ONCE = 1 << 22
_NOWHERE = b"\t.\t."


@dataclass
class CountTable:
    finder: VariantFinder
    tally: Tally
    form: MatchRows
    window: int | None
    step: int | None
    by_variant: bool
    grid: "GroupGrid | None"

    def header(self) -> bytes:
        more = b"\tmismatches" * (self.finder.mismatches is not None)
        return self.form.headings() + more + b"\tvariant" * self.by_variant + b"\n"

    def rows(self, chunk: Chunk) -> Iterator[memoryview]:
        reads = chunk.sequences()
        lengths = reads.ends - reads.starts
        matched = np.zeros(len(lengths), np.bool_)
        for stretches in self._stretches(lengths):
            queries = within(reads, *stretches)
            for variants in self._found(chunk, stretches[0], queries):
                counts = variants.sets.totals()
                some = slice(variants.first, variants.first + len(counts))
                owners, starts, ends = (each[some] for each in stretches)
                self._warn_of_codes(chunk, owners, queries.taken(some), counts)
                matched[owners[counts > 0]] = True
                self.tally.add(windows=len(counts), matched_windows=np.count_nonzero(counts))
                self.tally.add_log_histogram("count", counts)
                if self.grid:
                    self.grid.add(chunk.rank, variants, partial(self._name, chunk, owners, starts))
                yield from self.form.text(self._matches(chunk, owners, starts, ends, variants))
        self.tally.add_reads(lengths, matched)

    def _found(self, chunk: Chunk, owners: Integers, queries: Spans) -> Iterator[Variants]:
        try:
            yield from self.finder.find(queries)
        except TooVagueError as error:
            raise chunk.error(owners[error.number], error.cause) from None

    def _matches(
        self, chunk: Chunk, owners: Integers, starts: Integers, ends: Integers, variants: Variants
    ) -> Matches:
        sets, endings = variants.sets, None
        if self.finder.mismatches is not None:
            queries, sets, patterns = variants.split(self.by_variant)
            owners, starts, ends = owners[queries], starts[queries], ends[queries]
            endings = _endings(variants, patterns, self.by_variant)
        numbers = np.column_stack((starts, ends, sets.totals()))
        return Matches(chunk, owners, numbers, lambda: sets, endings)

    def _name(self, chunk: Chunk, owners: Integers, starts: Integers, query: int) -> str:
        place = f":{starts[query]}-{starts[query] + self.window}" if self.window else ""
        return chunk.name(owners[query]).decode(errors="replace") + place

    def _warn_of_codes(
        self, chunk: Chunk, owners: Integers, queries: Spans, counts: Integers
    ) -> None:
        if self.finder.iupac:
            return
        # In a read or a genome, N is a base that was not called.
        may_be_primers = chunk.format is Format.FASTA and not self.window
        is_doubtful = (counts == 0) | bool(self.finder.mismatches)
        if (number := first_with_codes(queries, is_doubtful, may_be_primers)) is not None:
            effect = "counts as a mismatch" if self.finder.mismatches else "matches nothing"
            chunk.source.warn_once(
                "iupac",
                f"{chunk.place(owners[number])} has an ambiguity code, which {effect}; "
                "--iupac reads codes as sets of bases",
            )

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


def _endings(variants: Variants, patterns: Integers, by_variant: bool) -> Spans:
    """The columns mismatches and variant, for each of these patterns or -1."""
    assert variants.mismatches is not None
    data, starts, ends = variants.sets.patterns
    order = starts.argsort()
    tabs = np.full(len(order), ord("\t"))
    prefixes = np.column_stack((tabs, variants.mismatches[order] + ord("0"), tabs))
    text = np.insert(np.frombuffer(data, np.uint8), starts[order].repeat(3), prefixes.ravel())
    shifts = 3 * order.argsort()
    starts = np.append(starts + shifts, len(text))[patterns]
    ends = np.append(ends + shifts + 3, len(text) + len(_NOWHERE))[patterns]
    return Spans(text.tobytes() + _NOWHERE, starts, ends if by_variant else starts + 2)
