"""Decide which templates match."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk, Mask
from pfpfm._formats.selection import name_array
from pfpfm._index.match_rule import MatchRule
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads
from pfpfm._reports.tally import Tally
from pfpfm._run.templates import Batch, each_alone


@dataclass
class Judge:
    searcher: Searcher
    tally: Tally
    rule: MatchRule

    def verdicts(self, batch: Batch) -> Mask:
        """Tell of each record number in the batch whether its template matches."""

        def pooled(values: Integers) -> NDArray[Any]:
            return np.bincount(batch.templates, values)[batch.templates]

        mates = [chunk.sequences() for chunk in batch.chunks]
        lengths = pooled(np.sum([reads.ends - reads.starts for reads in mates], axis=0))
        seeds, covered = np.zeros((2, len(lengths)))
        matches = np.zeros(len(lengths), np.bool_)
        for chunk, reads in zip(batch.chunks, mates, strict=True):
            if matches.any() and not self.tally.with_histograms:
                # Nothing that a mate holds can undo a match.
                reads = reads._replace(ends=np.where(matches, reads.starts, reads.ends))
            seeded = self.seed(chunk, reads, lengths)
            seeds += pooled(seeded.seed_counts)
            covered += pooled(seeded.covered)
            matches = self.rule.is_enough(seeds, covered, lengths)
        return matches

    def seed(self, chunk: Chunk, reads: Spans, lengths: NDArray[Any] | None) -> SeededReads:
        """`lengths` are those of the reads' templates, if they are known."""
        seeded = self.rule.seed(self.searcher, reads, lengths, self.tally.with_histograms)
        self.tally.add_seed_histograms(seeded, chunk.is_read)
        self.rule.add_chains(self.searcher, seeded, lengths)
        return seeded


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
        counts = (seeded.seed_counts > 0) | (self._judge.rule.min_coverage > 0)
        self._found.append((names[counts], evidence[counts].astype(np.int32)))
        return ()

    def settle(self) -> None:
        if self._found:
            names, evidence = map(np.concatenate, zip(*self._found, strict=True))
            self._found.clear()
            names, templates = np.unique(names, return_inverse=True)
            pooled = (np.bincount(templates, column) for column in evidence.T)
            self._matching = names[self._judge.rule.is_enough(*pooled)]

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
