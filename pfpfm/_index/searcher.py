"""Batched searches on spans of bytes: what both the Python API and the commands run on."""

import copy
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import ParameterError
from pfpfm._base.spans import Integers, Spans
from pfpfm._core.batch import Batch
from pfpfm._core.contents import Contents
from pfpfm._core.count import count_patterns
from pfpfm._core.locate import locate_rows, name_positions
from pfpfm._core.matcher import Method
from pfpfm._core.seeds import Seeder
from pfpfm._core.view import IndexView

if TYPE_CHECKING:
    from pfpfm._index.group_searcher import GroupSearcher

# The first and stop of some spans, and their counts above 0: sorted rows of span, group and count.
GroupCounts = tuple[int, int, Integers]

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
        from pfpfm._index.group_searcher import GroupSearcher

        return GroupSearcher(self)

    def count(self, spans: Spans, method: str = "auto") -> Integers:
        batch = Batch(self.view, spans, _WHOLE_READS)
        counts: Integers = count_patterns(self.view, batch, _method(method), self._lanes, False)[0]
        return counts

    def by_group(self, spans: Spans, method: str = "auto") -> Iterator[GroupCounts]:
        return self.groups.by_group(spans, method)

    def find_rows(self, spans: Spans, method: str = "auto") -> tuple[Batch, Integers]:
        """Return what the kernels that go on from a pattern's rows start with."""
        batch = Batch(self.view, spans, _WHOLE_READS)
        return batch, count_patterns(self.view, batch, _method(method), self._lanes, True)

    def locate(self, spans: Spans, limit: int, method: str = "auto") -> tuple[Integers, Integers]:
        """Return (offsets, hits): span i has the hits offsets[i]:offsets[i + 1], at most `limit`.

        A hit is a record's number, a strand (0 or 1) and a start. They are sorted by record,
        start and strand, and which of them pass the limit depends on the reference alone.
        """
        _require_at_least("limit", limit, 0)
        batch, answers = self.find_rows(spans, method)
        offsets = np.concatenate(([0], np.minimum(answers[0], min(limit, _HUGE)).cumsum()))
        return offsets, locate_rows(self.view, batch, answers, spans.ends - spans.starts, offsets)

    def seeds(
        self,
        spans: Spans,
        min_length: int = 31,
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
        self._require_both_strands()
        _require_at_least("min_length", min_length, 1)
        _require_at_least("min_count", min_count, 1)
        min_length = min(min_length, _HUGE)
        seeder = Seeder(
            self.view,
            Batch(self.view, spans, min_length),
            _method(method),
            min_length,
            min(min_count, _HUGE),
            min_complexity,
            min(enough_seeds, _HUGE),
            enough_bases,
        )
        return seeder.run(self._lanes, self._shortest_task, False)[:2]

    def placed_seeds(
        self, spans: Spans, min_length: int, min_complexity: float
    ) -> tuple[Integers, Integers, Integers]:
        """Return what `seeds` does, and for each seed a text position that came to light, or -1."""
        self._require_both_strands()
        batch = Batch(self.view, spans, min_length)
        seeder = Seeder(self.view, batch, Method.AUTO, min_length, 1, min_complexity, 0, None)
        return seeder.run(self._lanes, self._shortest_task, True)

    def sourced_seeds(
        self, spans: Spans, min_length: int, min_complexity: float
    ) -> tuple[Integers, Integers, Integers]:
        """Return what `seeds` does, and for each seed the rows or places of all its occurrences."""
        self._require_both_strands()
        _require_at_least("min_length", min_length, 1)
        min_length = min(min_length, _HUGE)
        batch = Batch(self.view, spans, min_length)
        seeder = Seeder(self.view, batch, Method.AUTO, min_length, 1, min_complexity, 0, None)
        return seeder.run_for_sources(self._lanes, self._shortest_task)

    def name_positions(self, positions: Integers, lengths: Integers) -> Integers:
        """Return stretches of the text as hits like those of `locate`."""
        return name_positions(self.view, positions, lengths)

    def known_unique(self, positions: Integers, lengths: Integers) -> NDArray[np.bool_]:
        """Tell which stretches of the text are known to have the count 1. Others may have too."""
        from pfpfm._core.uniqueness import known_unique

        return known_unique(self.view, positions, lengths)

    def _require_both_strands(self) -> None:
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
