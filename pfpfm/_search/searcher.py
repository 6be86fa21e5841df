"""Batched searches on spans of bytes: what both the Python API and the commands run on."""

import copy
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from pfpfm._base.defaults import MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._base.pages import Array
from pfpfm._base.spans import GroupCounts, Integers, Spans
from pfpfm._core.contents import Contents
from pfpfm._core.searches.count import count_patterns
from pfpfm._core.searches.locate import locate_rows
from pfpfm._core.searches.matcher import Method
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.searches.seeds import Seeder
from pfpfm._core.view import IndexView

if TYPE_CHECKING:
    from pfpfm._search.groups.group_searcher import GroupSearcher

METHODS = {"auto": Method.AUTO, "phrases": Method.PHRASES, "chars": Method.CHARS}
LANES = 48
SHORTEST_TASK = 4096  # a read is cut into tasks of no fewer bases

_WHOLE_READS = 0
_HUGE = 2**62  # stands for any larger length, count or limit


class Searcher:
    """Safe to share between threads. Every search releases the GIL."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.view = IndexView(contents.parameters, contents.sections)
        self._lanes = LANES
        self._shortest_task = SHORTEST_TASK
        bounds = contents.sections["record_name_bounds"]
        self.record_names = Spans(contents.sections["record_names"].data, bounds[:-1], bounds[1:])
        self.record_lengths: Integers = contents.sections["record_lengths"]

    def with_lanes(self, lanes: int, shortest_task: int = SHORTEST_TASK) -> "Searcher":
        """Return a searcher that keeps fewer searches in flight, for measurements and tests."""
        other = copy.copy(self)
        other._lanes, other._shortest_task = min(max(lanes, 1), LANES), shortest_task
        return other

    @property
    def has_groups(self) -> bool:
        return "group_nodes" in self.contents.sections

    def require_groups(self) -> None:
        if not self.has_groups:
            raise ParameterError(
                "the index has no groups; build one with pfpfm-index --groups TABLE, "
                "--group-by file or --group-by record"
            )

    @cached_property
    def groups(self) -> "GroupSearcher":
        from pfpfm._search.groups.group_searcher import GroupSearcher

        self.require_groups()
        return GroupSearcher(self)

    @cached_property
    def predecessors(self) -> tuple[Array, ...] | None:
        from pfpfm._search.mapping.predecessors import predecessors

        return predecessors(self.contents)

    def count(self, spans: Spans, method: str = "auto") -> Integers:
        reads = PackedReads(self.view, spans, _WHOLE_READS)
        counts: Integers = count_patterns(self.view, reads, _method(method), self._lanes, False)[0]
        return counts

    def by_group(self, spans: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        return self.groups.by_group(spans, method)

    def find_rows(self, spans: Spans, method: str = "auto") -> tuple[PackedReads, Integers]:
        """Return what the kernels that go on from a pattern's rows start with."""
        reads = PackedReads(self.view, spans, _WHOLE_READS)
        return reads, count_patterns(self.view, reads, _method(method), self._lanes, True)

    def locate(self, spans: Spans, limit: int, method: str = "auto") -> tuple[Integers, Integers]:
        """Return (offsets, hits): span i has the hits offsets[i]:offsets[i + 1], at most `limit`.

        A hit is a record's number, a strand (0 or 1) and a start. They are sorted by record,
        start and strand, and which of them pass the limit depends on the reference alone.
        """
        _require_at_least("limit", limit, 0)
        reads, answers = self.find_rows(spans, method)
        offsets = np.concatenate(([0], np.minimum(answers[0], min(limit, _HUGE)).cumsum()))
        return offsets, locate_rows(self.view, reads, answers, spans.ends - spans.starts, offsets)

    def seeds(
        self,
        spans: Spans,
        min_length: int = MIN_LENGTH,
        min_count: int = 1,
        method: str = "auto",
        *,
        min_complexity: float = 0.0,
        enough_seeds: int = 0,
        enough_bases: Integers | None = None,
    ) -> tuple[Integers, Integers]:
        """Return (offsets, seeds): span i has the seeds offsets[i]:offsets[i + 1].

        A seed is a start, an end and a count. Those below `min_complexity` are left out. With
        `enough_seeds`, span i's list may stop once that many cover enough_bases[i] bases.
        """
        self.require_both_strands()
        _require_at_least("min_length", min_length, 1)
        _require_at_least("min_count", min_count, 1)
        min_length = min(min_length, _HUGE)
        seeder = Seeder(
            self.view,
            PackedReads(self.view, spans, min_length),
            _method(method),
            min_length,
            min(min_count, _HUGE),
            min_complexity,
            min(enough_seeds, _HUGE),
            enough_bases,
        )
        return seeder.run(self._lanes, self._shortest_task, False)[:2]

    def sourced_seeds(
        self, spans: Spans, min_length: int, min_complexity: float
    ) -> tuple[PackedReads, Integers, Integers, Integers]:
        """Return the reads, what `seeds` does, and the rows or places of each seed."""
        self.require_both_strands()
        _require_at_least("min_length", min_length, 1)
        min_length = min(min_length, _HUGE)
        reads = PackedReads(self.view, spans, min_length)
        seeder = Seeder(self.view, reads, Method.AUTO, min_length, 1, min_complexity, 0, None)
        return reads, *seeder.run(self._lanes, self._shortest_task, True)

    def require_both_strands(self) -> None:
        if self.contents.parameters.forward_only:
            raise ParameterError("seeds need both strands, and this index is forward-only")

    def statistics(self) -> dict[str, int | float]:
        parameters = self.contents.parameters
        return {
            "bases": parameters.bases,
            "rows": parameters.rows,
            **dict(sorted(self.contents.statistics.items())),
            "table_k": parameters.table_k,
            "filter_k": parameters.filter_k,
        }

    def section_sizes(self) -> dict[str, int]:
        return {name: section.nbytes for name, section in sorted(self.contents.sections.items())}


def _method(name: str) -> Method:
    if name not in METHODS:
        raise ParameterError(f"method must be one of {', '.join(METHODS)}, not {name!r}")
    return METHODS[name]


def _require_at_least(name: str, value: int, least: int) -> None:
    if value < least:
        raise ParameterError(f"{name} must be at least {least}, not {value}")
