"""The filter's verdicts with --group: a template must also be classified into a named clade."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers, Spans
from pfpfm._formats.chunk import Chunk, Mask
from pfpfm._formats.selection import name_array
from pfpfm._index.chained import short_seed_complexity, short_seed_length
from pfpfm._jobs.verdicts import Judge, NamedTemplates
from pfpfm._run.templates import Batch


class GroupJudge(Judge):
    def __init__(self, judge: Judge, names: Sequence[str]) -> None:
        super().__init__(judge.searcher, judge.tally, judge.rule)
        self.groups = self.searcher.groups
        self.clades = self.groups.tree.clades(names)
        # The first seeding that finds a seed classifies. A chain may have only short ones.
        self.seedings = [(self.rule.min_length, self.rule.min_complexity)]
        if self.rule.sensitive:
            length = short_seed_length(self.searcher)
            self.seedings.append((length, short_seed_complexity(self.rule.min_complexity)))

    def verdicts(self, batch: Batch) -> Mask:
        nodes = np.full(len(batch.templates), -1)
        waiting = np.flatnonzero(super().verdicts(batch))
        reads = [chunk.sequences() for chunk in batch.chunks]
        for seeding in self.seedings:
            some = (Spans(data, starts[waiting], ends[waiting]) for data, starts, ends in reads)
            mates = [self.groups.evidence(spans, *seeding) for spans in some]
            templates = batch.templates[waiting]
            nodes[waiting] = self.groups.classify(mates, templates)[templates, 0]
            waiting = waiting[nodes[waiting] < 0]
        in_clade: Mask = self.clades[nodes] >= 0
        return in_clade


class NamedGroupTemplates(NamedTemplates):
    """Also keeps each read's scores, since those of its mate may change which group is best."""

    def __init__(self, judge: GroupJudge) -> None:
        super().__init__(judge)
        self._group_judge = judge
        self._scores: list[tuple[NDArray[np.bytes_], NDArray[np.int32]]] = []

    def gather(self, chunk: Chunk) -> tuple[()]:
        chunk, groups = chunk.only_reads(), self._group_judge.groups
        names, reads = name_array(chunk.text, chunk.records), chunk.sequences()
        for number, seeding in enumerate(self._group_judge.seedings):
            table = groups.scores(groups.evidence(reads, *seeding))
            owners = names[table[:, 0]]
            table[:, 0] = number
            self._scores.append((owners, table.astype(np.int32)))
        return super().gather(chunk)

    def settle(self) -> None:
        super().settle()
        if self._scores:
            names, table = map(np.concatenate, zip(*self._scores, strict=True))
            self._scores.clear()
            names, templates = np.unique(names, return_inverse=True)
            chosen = names[self._is_in_clade(templates, table, len(names))]
            self._matching = np.intersect1d(self._matching, chosen, assume_unique=True)

    def _is_in_clade(self, templates: Integers, table: NDArray[np.int32], count: int) -> Mask:
        """`table` has rows of seeding, group and score. All the best groups must share a clade."""
        seedings, groups, scores = table.T
        counts = seedings == _reduced(np.minimum, templates, seedings, count)[templates]
        keys, pooled = np.unique((templates << 32 | groups)[counts], return_inverse=True)
        templates, scores = keys >> 32, np.bincount(pooled, scores[counts])
        is_best = scores == _reduced(np.maximum, templates, scores, count)[templates]
        nodes = self._group_judge.groups.tree.group_nodes[keys[is_best] & 0xFFFFFFFF]
        clades = self._group_judge.clades[nodes]
        least, most = (
            _reduced(pick, templates[is_best], clades, count) for pick in (np.minimum, np.maximum)
        )
        in_clade: Mask = (least == most) & (least >= 0)
        return in_clade


def _reduced(pick: np.ufunc, owners: Integers, values: Array, count: int) -> Array:
    """Pick one value for each owner, of which each has some."""
    picked = np.empty(count, values.dtype)
    picked[owners] = values
    pick.at(picked, owners, values)
    return picked
