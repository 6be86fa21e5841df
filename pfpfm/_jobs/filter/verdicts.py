"""Decide which templates match."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.reads.chunk import Chunk, Mask
from pfpfm._formats.reads.selection import name_array
from pfpfm._jobs.job import Run
from pfpfm._pipeline.templates import Templates, each_alone
from pfpfm._reports.tally import Tally
from pfpfm._search.match_rule import MatchRule
from pfpfm._search.searcher import Searcher
from pfpfm._search.seeded_reads import SeededReads


@dataclass
class TemplateFilter:
    searcher: Searcher
    tally: Tally
    rule: MatchRule

    def verdicts(self, templates: Templates) -> Mask:
        """Tell of each record number whether its template matches."""

        def pooled(values: Integers) -> NDArray[Any]:
            return np.bincount(templates.numbers, values)[templates.numbers]

        mates = [chunk.sequences() for chunk in templates.chunks]
        lengths = pooled(np.sum([reads.ends - reads.starts for reads in mates], axis=0))
        seeds, covered = np.zeros((2, len(lengths)))
        matches = np.zeros(len(lengths), np.bool_)
        for chunk, reads in zip(templates.chunks, mates, strict=True):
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

    def __init__(self, template_filter: TemplateFilter, counts_all: bool = False) -> None:
        self._filter = template_filter
        # Otherwise a read without seeds counts for nothing, and is not kept.
        self._counts_all = counts_all or template_filter.rule.min_coverage > 0
        self._found: list[tuple[NDArray[np.bytes_], NDArray[np.int32]]] = []
        self._matching = np.empty(0, "S1")
        self._sizes = np.empty(0, np.int64)  # the reads that were counted, by matching name

    def gather(self, run: Run) -> None:
        run.each_chunk(self._note)
        run.reads.rewind()
        if self._found:
            names, evidence = map(np.concatenate, zip(*self._found, strict=True))
            self._found.clear()
            names, templates, sizes = np.unique(names, return_inverse=True, return_counts=True)
            pooled = (np.bincount(templates, column) for column in evidence.T)
            is_enough = self._filter.rule.is_enough(*pooled)
            self._matching, self._sizes = names[is_enough], sizes[is_enough]

    def _note(self, chunk: Chunk) -> tuple[()]:
        chunk = chunk.only_reads()
        names = name_array(chunk.text, chunk.records)
        if (unnamed := names == b"*").any():
            chunk, names = chunk._replace(records=chunk.records[~unnamed]), names[~unnamed]
        seeded = self._filter.seed(chunk, chunk.sequences(), None)
        evidence = np.column_stack((seeded.seed_counts, seeded.covered, seeded.lengths))
        counts = (seeded.seed_counts > 0) | self._counts_all
        self._found.append((names[counts], evidence[counts].astype(np.int32)))
        return ()

    def _places(self, names: NDArray[np.bytes_]) -> Integers:
        """Find each name among the matching ones, or give -1."""
        if not len(self._matching):
            return np.full(len(names), -1)
        # With wider keys, numpy would widen all the matching names for each search.
        places = np.searchsorted(self._matching, names.astype(self._matching.dtype))
        return np.where(self._matching.take(places, mode="clip") == names, places, -1)

    def verdicts(self, templates: Templates) -> Mask:
        (chunk,) = templates.chunks
        names = name_array(chunk.text, chunk.records)
        matches = self._places(names) >= 0
        if (unnamed := names == b"*").any():
            alone = each_alone(chunk._replace(records=chunk.records[unnamed]))
            matches[unnamed] = self._filter.verdicts(alone)
        return matches
