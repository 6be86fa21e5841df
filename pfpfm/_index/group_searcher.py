"""Batched searches for the groups in which stretches occur, and to which reads belong."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from pfpfm._base.pages import Array, allocate
from pfpfm._base.ranges import require_fraction
from pfpfm._base.spans import Integers, Spans
from pfpfm._core.groups.group_counts import GroupCounter, pattern_sources
from pfpfm._core.groups.group_sets import SetFinder
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.groups.scoring import Scorer
from pfpfm._index.group_tree import GroupTree
from pfpfm._index.searcher import GroupCounts, Searcher
from pfpfm._index.seeded import SeededReads

MOST_GROUPS_IN_SETS = 4096  # with more, a bit for each takes longer than a list of those present
WIDEST_COUNTED = 64  # a seed that occurs more often is looked up in the memo of sets
MEMO_WORDS = 1 << 23


def as_matrix(counts: Iterable[GroupCounts], spans: int, groups: int) -> Integers:
    matrix = np.zeros((spans, groups), np.int64)
    for _, _, table in counts:
        matrix[table[:, 0], table[:, 1]] = table[:, 2]
    return matrix


class Evidence(SeededReads):
    """Informative seeds, with where their search found each to occur."""

    def __init__(self, reads: Spans, offsets: Integers, table: Integers, sources: Integers) -> None:
        super().__init__(reads, offsets, table)
        self.sources = sources


class GroupSearcher:
    """Safe to share between threads."""

    def __init__(self, searcher: Searcher) -> None:
        sections = searcher.contents.sections
        searcher.require_groups()
        self._searcher = searcher
        self._view = GroupView(searcher.view, sections)
        self.tree = GroupTree(sections)

    def by_group(self, spans: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        sources = pattern_sources(self._searcher.view, *self._searcher.find_rows(spans, method))
        counter = GroupCounter(self._view, sources)
        while (first := counter.done) < len(spans.starts):
            table = counter.count_more()
            order = np.argsort(table[:, 0] << 32 | table[:, 1])
            yield first, counter.done, table[order]

    def evidence(self, reads: Spans, min_length: int, min_complexity: float) -> Evidence:
        require_fraction(min_complexity=min_complexity)
        return Evidence(reads, *self._searcher.sourced_seeds(reads, min_length, min_complexity))

    def classify(self, mates: Sequence[Evidence], templates: Integers | None = None) -> Integers:
        """Return a row for each template: its node or -1, the best score and the next lower one.

        Read i of each of the mates belongs to template templates[i], or to template i.
        """
        return self._scorer(mates, templates).verdicts()

    def scores(self, seeded: Evidence) -> Integers:
        """Return rows of read, group and score, for the scores above 0."""
        return self._scorer([seeded], None).all_scores()

    def _scorer(self, mates: Sequence[Evidence], templates: Integers | None) -> Scorer:
        offsets, sources, starts, ends = _joined_seeds(mates, templates)
        counter = GroupCounter(self._view, sources)
        in_sets = len(self.tree.group_nodes) <= MOST_GROUPS_IN_SETS and any(
            mate.table[:, 2].max(initial=0) > WIDEST_COUNTED for mate in mates
        )
        sets = SetFinder(counter, self._memo) if in_sets else None
        return Scorer(counter, sets, WIDEST_COUNTED, offsets, starts, ends)

    @cached_property
    def _memo(self) -> Array:
        rows = self._searcher.contents.parameters.rows
        return allocate(min(MEMO_WORDS, rows // 16 + MOST_GROUPS_IN_SETS), np.uint64)


def _joined_seeds(
    mates: Sequence[Evidence], templates: Integers | None
) -> tuple[Integers, Integers, Integers, Integers]:
    """Lay the reads end to end in the order of their templates.

    Return the offsets of each template's seeds, their sources, and their starts and ends there.
    """
    lengths, seed_counts, table, sources = (
        np.concatenate(arrays) if len(mates) > 1 else arrays[0]
        for arrays in zip(
            *((mate.lengths, mate.seed_counts, mate.table, mate.sources) for mate in mates),
            strict=True,
        )
    )
    if templates is None:
        templates = np.arange(len(mates[0].lengths))
    templates = np.tile(templates, len(mates))
    order = templates.argsort(kind="stable")
    origins = np.empty_like(order)
    origins[order] = lengths[order].cumsum() - lengths[order]
    starts, ends = (
        table[:, 0] + origins.repeat(seed_counts),
        table[:, 1] + origins.repeat(seed_counts),
    )
    if (templates[1:] < templates[:-1]).any():
        ascending = starts.argsort(kind="stable")
        sources, starts, ends = sources[ascending], starts[ascending], ends[ascending]
    offsets = np.append(0, np.bincount(templates, seed_counts).cumsum()).astype(np.int64)
    return offsets, sources, starts, ends
