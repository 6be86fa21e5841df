"""The informative seeds of some templates, with where each seed occurs."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from pfpfm._base.spans import Integers, Spans
from pfpfm._core.groups.contest import SeededTemplates
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._search.seeded_reads import SeededReads


class Seeding(Protocol):
    def __call__(self, reads: Spans, /) -> tuple[PackedReads, Integers, Integers, Integers]: ...


class Evidence:
    """Read i of each of the mates belongs to template owners[i], or to template i.

    `seeded` has the reads of all mates in the order of their templates.
    """

    def __init__(
        self, mates: Sequence[Spans], owners: Integers | None, min_length: int, seed: Seeding
    ) -> None:
        reads = _end_to_end(mates)
        owners = np.tile(np.arange(len(mates[0].starts)) if owners is None else owners, len(mates))
        self.min_length = min_length
        self.order = owners.argsort(kind="stable")
        self.owners = owners[self.order]
        self._read_bounds = np.append(0, np.bincount(owners).cumsum())
        reads = reads.taken(self.order)
        self._packed, offsets, table, self._sources = seed(reads)
        self.seeded = SeededReads(reads, offsets, table)

    def pooled(self, amounts: Integers) -> Integers:
        """Add up an amount of each read of `seeded` by template."""
        sums: Integers = np.append(0, amounts.cumsum())[self._read_bounds]
        return np.diff(sums)

    @cached_property
    def lengths(self) -> Integers:
        return self.pooled(self.seeded.lengths)

    def for_core(self) -> SeededTemplates:
        """Each scorer needs its own, since it keeps notes there."""
        seeded = self.seeded
        return SeededTemplates(
            self._packed,
            self._read_bounds,
            seeded.lengths,
            seeded.offsets,
            seeded.table,
            self._sources,
        )


def _end_to_end(mates: Sequence[Spans]) -> Spans:
    if len(mates) == 1:
        return mates[0]
    origins = np.cumsum([0, *(len(mate.data) for mate in mates[:-1])])
    starts, ends = np.hstack(
        [np.stack(mate[1:]) + origin for mate, origin in zip(mates, origins, strict=True)]
    )
    return Spans(b"".join(mate.data for mate in mates), starts, ends)
