"""Decide which templates match."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk, Mask
from pfpfm._formats.selection import name_array
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads
from pfpfm._reports.tally import Tally
from pfpfm._run.templates import Batch, each_alone


@dataclass
class Judge:
    searcher: Searcher
    tally: Tally
    min_length: int
    min_seeds: int
    min_coverage: float
    min_complexity: float
    sensitive: bool = False

    def verdicts(self, batch: Batch) -> Mask:
        def pooled(per_chunk: list[Integers]) -> NDArray[Any]:
            return np.bincount(batch.templates, np.sum(per_chunk, axis=0))[batch.templates]

        reads = [chunk.sequences() for chunk in batch.chunks]
        lengths = pooled([spans.ends - spans.starts for spans in reads])
        seeded = [self.seed(*pair, lengths) for pair in zip(batch.chunks, reads, strict=True)]
        seeds = pooled([mate.seed_counts for mate in seeded])
        return self.is_enough(seeds, pooled([mate.covered for mate in seeded]), lengths)

    def seed(self, chunk: Chunk, reads: Spans, lengths: NDArray[Any] | None) -> SeededReads:
        """Find informative seeds, and stop once a read settles the verdict on its template.

        `lengths` are those of the reads' templates, if they are known.
        """
        enough_seeds, enough_bases = self.min_seeds, None
        if self.tally.with_histograms or (self.min_coverage and lengths is None):
            enough_seeds = 0
        elif self.min_coverage and lengths is not None:
            enough_bases = (lengths * self.min_coverage).astype(np.int64) + 1
        offsets, table = self.searcher.seeds(
            reads,
            self.min_length,
            min_complexity=self.min_complexity,
            enough_seeds=enough_seeds,
            enough_bases=enough_bases,
        )
        seeded = SeededReads(reads, offsets, table)
        self.tally.add_seed_histograms(seeded, chunk.is_read)
        if self.sensitive:
            from pfpfm._index.sensitive import add_chains

            # While its template's length is unknown, no read covers enough of it.
            whole = np.full(len(seeded.lengths), np.inf) if lengths is None else lengths
            unsettled = ~self.is_enough(seeded.seed_counts, seeded.covered, whole)
            add_chains(self.searcher, seeded, unsettled, self.min_length, self.min_complexity)
        return seeded

    def is_enough(self, seeds: NDArray[Any], covered: NDArray[Any], lengths: NDArray[Any]) -> Mask:
        # 7 / 100 >= 0.07 holds in floating point, and 7 >= 0.07 * 100 does not.
        fractions = covered / np.maximum(lengths, 1)
        enough: Mask = (seeds >= self.min_seeds) & (fractions >= self.min_coverage)
        return enough


class NamedTemplates:
    """Verdicts by name, gathered in a first pass over records that may come in any order."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._found: list[tuple[NDArray[np.bytes_], NDArray[np.int32]]] = []
        self._matching = np.empty(0, "S1")

    def gather(self, chunk: Chunk) -> tuple[()]:
        chunk = chunk.only_reads()
        names = name_array(chunk.text, chunk.records)
        if (unnamed := names == b"*").any():
            chunk, names = chunk._replace(records=chunk.records[~unnamed]), names[~unnamed]
        seeded = self._judge.seed(chunk, chunk.sequences(), None)
        evidence = np.column_stack((seeded.seed_counts, seeded.covered, seeded.lengths))
        # A read without seeds counts only through its length.
        counts = (seeded.seed_counts > 0) | (self._judge.min_coverage > 0)
        self._found.append((names[counts], evidence[counts].astype(np.int32)))
        return ()

    def settle(self) -> None:
        if self._found:
            names, evidence = map(np.concatenate, zip(*self._found, strict=True))
            self._found.clear()
            names, templates = np.unique(names, return_inverse=True)
            pooled = (np.bincount(templates, column) for column in evidence.T)
            self._matching = names[self._judge.is_enough(*pooled)]

    def verdicts(self, batch: Batch) -> Mask:
        (chunk,) = batch.chunks
        names = name_array(chunk.text, chunk.records)
        matches = np.zeros(len(names), np.bool_)
        if len(self._matching):
            # With wider keys, numpy would widen all the matching names for each search.
            places = np.searchsorted(self._matching, names.astype(self._matching.dtype))
            matches = self._matching.take(places, mode="clip") == names
        if (unnamed := names == b"*").any():
            alone = each_alone(chunk._replace(records=chunk.records[unnamed]))
            matches[unnamed] = self._judge.verdicts(alone)
        return matches
