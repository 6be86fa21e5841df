"""Batched searches for the groups in which stretches occur, and to which reads belong."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import GroupCounts, Integers, Spans
from pfpfm._core.contents import Contents
from pfpfm._core.groups.cover_scores import CoverScorer
from pfpfm._core.groups.group_counts import GroupCounter, pattern_sources
from pfpfm._core.groups.group_texts import TextChecker
from pfpfm._core.groups.group_view import GroupView
from pfpfm._core.groups.likelihoods import Likelihoods
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView
from pfpfm._search.groups import model
from pfpfm._search.groups.evidence import Evidence
from pfpfm._search.groups.genome_numbers import group_genomes
from pfpfm._search.groups.group_tree import GroupTree
from pfpfm._search.groups.short_groups import ShortGroups, are_short_groups

MOST_GROUPS_IN_SETS = 4096  # with more, a bit for each takes longer than a list of those present
WIDEST_COUNTED = 64  # a stretch that occurs more often is looked up in a memo, or checked for
MEMO_WORDS = 1 << 23


class Covers(NamedTuple):
    """By template, the verdict of the rule `covered`. Without a seed, the node is -1."""

    nodes: Integers
    covered: Integers
    runner_up: Integers
    all_named: Integers


class TextSearcher(Protocol):
    """What is needed here of the Searcher, which imports this module."""

    contents: Contents
    view: IndexView

    def find_rows(self, spans: Spans, method: str) -> tuple[PackedReads, Integers]: ...

    def sourced_seeds(
        self, spans: Spans, min_length: int, min_complexity: float
    ) -> tuple[PackedReads, Integers, Integers, Integers]: ...


def as_matrix(counts: Iterable[GroupCounts], spans: int, groups: int) -> Integers:
    matrix = np.zeros((spans, groups), np.int64)
    for _, _, table in counts:
        matrix[table[:, 0], table[:, 1]] = table[:, 2]
    return matrix


class GroupSearcher:
    """Safe to share between threads."""

    def __init__(self, searcher: TextSearcher) -> None:
        sections = searcher.contents.sections
        self._searcher = searcher
        self._view = GroupView(searcher.view, sections)
        self.tree = GroupTree(sections)
        self._short_groups = None
        if are_short_groups(searcher.contents):
            self._short_groups = ShortGroups(
                searcher.contents, searcher.view, self._piece_groups, self.group_bases
            )

    @cached_property
    def genomes(self) -> Integers:
        """How many each group holds."""
        return group_genomes(self._searcher.view, self._searcher.contents.sections)

    def by_group(self, spans: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        sources = pattern_sources(self._searcher.view, *self._searcher.find_rows(spans, method))
        counter = GroupCounter(self._view, sources)
        while (first := counter.done) < len(spans.starts):
            table = counter.count_more()
            order = np.argsort(table[:, 0] << 32 | table[:, 1])
            yield first, counter.done, table[order]

    def evidence(
        self,
        mates: Sequence[Spans],
        min_length: int,
        min_complexity: float,
        owners: Integers | None = None,
    ) -> Evidence:
        seed = partial(
            self._searcher.sourced_seeds, min_length=min_length, min_complexity=min_complexity
        )
        return Evidence(mates, owners, min_length, seed)

    def covers(self, evidence: Evidence, named: NDArray[np.bool_] | None = None) -> Covers:
        """Score groups by the bases inside their seeds. `named` marks some of the groups."""
        view, checker = self._aids(evidence, evidence.min_length)
        in_sets = checker is None and len(self.tree.group_nodes) <= MOST_GROUPS_IN_SETS
        memo = self._set_memo if in_sets else None
        scorer = CoverScorer(view, evidence.for_core(), WIDEST_COUNTED, checker, memo, named)
        return Covers(*scorer.verdicts().T)

    def likeliest_nodes(self, evidence: Evidence) -> Integers:
        """Give each template the common ancestor of the groups that it leaves open, or -1."""
        margin = max(model.LEAD, model.WEIGHTED_LEAD + int(np.ptp(self._priors)))
        return self.likelihoods(evidence, margin, model.READ_POWER).nodes(
            model.LEAD, self._priors, model.WEIGHTED_LEAD
        )

    def likelihoods(self, evidence: Evidence, margin: int, power: int) -> Likelihoods:
        width = model.window_width(evidence.min_length)
        view, checker = self._aids(evidence, width)
        return Likelihoods(
            view,
            evidence.for_core(),
            WIDEST_COUNTED,
            checker,
            self._window_memo if checker is None else None,
            width,
            margin,
            model.gains(width, power),
            model.TYPICAL_TENTHS * self.genomes,
        )

    @cached_property
    def group_bases(self) -> Integers:
        """The unambiguous bases of each group."""
        lengths = np.diff(self._searcher.contents.sections["piece_starts"])
        bases = np.bincount(self._piece_groups, lengths, len(self.tree.group_nodes))
        return bases.astype(np.int64)

    @cached_property
    def _priors(self) -> Integers:
        return model.priors(self.genomes)

    @property
    def _piece_groups(self) -> Array:
        return self.tree.record_groups[self._searcher.contents.sections["piece_records"]]

    def _aids(self, evidence: Evidence, shortest: int) -> tuple[GroupView, TextChecker | None]:
        if (short := self._short_groups) is None:
            return self._view, None
        return short.view_for(int(evidence.lengths.sum())), short.checker(shortest)

    @cached_property
    def _set_memo(self) -> Array:
        return self._new_memo()

    @cached_property
    def _window_memo(self) -> Array:
        return self._new_memo()

    def _new_memo(self) -> Array:
        rows = self._searcher.contents.parameters.rows
        return allocate(min(MEMO_WORDS, rows // 16 + MOST_GROUPS_IN_SETS), np.uint64)
