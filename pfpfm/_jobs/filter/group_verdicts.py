"""The filter's verdicts with --group: all the best groups of a template must also be named."""

import threading
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers, Spans, as_spans
from pfpfm._formats.reads.chunk import Chunk, Mask
from pfpfm._formats.reads.selection import name_array
from pfpfm._jobs.filter.verdicts import NamedTemplates, TemplateFilter
from pfpfm._jobs.job import Run
from pfpfm._pipeline.templates import Templates
from pfpfm._search.mapping.placing import short_seed_complexity, short_seed_length


class GroupFilter(TemplateFilter):
    def __init__(self, template_filter: TemplateFilter, names: Sequence[str]) -> None:
        super().__init__(template_filter.searcher, template_filter.tally, template_filter.rule)
        self.groups = self.searcher.groups
        self.named = self.groups.tree.in_clades(names)
        # The first seeding that finds a seed classifies. A chain may have only short ones.
        self.seedings = [(self.rule.min_length, self.rule.min_complexity)]
        if self.rule.sensitive:
            length = short_seed_length(self.searcher)
            self.seedings.append((length, short_seed_complexity(self.rule.min_complexity)))

    def verdicts(self, templates: Templates) -> Mask:
        mates = [chunk.sequences() for chunk in templates.chunks]
        return self.are_named(mates, templates.numbers, super().verdicts(templates))

    def are_named(self, mates: Sequence[Spans], owners: Integers, asked: Mask) -> Mask:
        """Tell it of the template of each read that is asked about."""
        answers, waiting = np.zeros_like(asked), np.flatnonzero(asked)
        for seeding in self.seedings:
            some = [Spans(data, starts[waiting], ends[waiting]) for data, starts, ends in mates]
            evidence = self.groups.evidence(some, *seeding, owners[waiting])
            covers = self.groups.covers(evidence, self.named)
            answers[waiting] = covers.all_named[owners[waiting]]
            waiting = waiting[covers.nodes[owners[waiting]] < 0]
        return answers


class NamedGroupTemplates(NamedTemplates):
    """A pass of its own holds back each read of a matching template until its mates have come."""

    def __init__(self, template_filter: GroupFilter) -> None:
        super().__init__(template_filter, counts_all=True)
        self._group_filter = template_filter
        self._held: dict[int, list[bytes]] = {}
        self._lock = threading.Lock()

    def gather(self, run: Run) -> None:
        super().gather(run)
        are_named = np.zeros(len(self._matching), np.bool_)
        run.each_chunk(lambda chunk: self._judge(chunk.only_reads(), are_named))
        run.reads.rewind()
        self._matching = self._matching[are_named]

    def _judge(self, chunk: Chunk, are_named: NDArray[np.bool_]) -> tuple[()]:
        places = self._places(name_array(chunk.text, chunk.records))
        data, starts, ends = chunk.sequences()
        matching = np.flatnonzero(places >= 0)
        rows = np.column_stack((places, starts, ends))[matching].tolist()
        owners, reads = [], []
        with self._lock:
            for (place, start, end), size in zip(rows, self._sizes[places[matching]], strict=True):
                self._held.setdefault(place, []).append(bytes(data[start:end]))
                if len(self._held[place]) == size:
                    reads += self._held.pop(place)
                    owners += [place] * size
        if owners:
            numbers = np.unique(owners, return_inverse=True)[1]
            everyone = np.ones(len(owners), np.bool_)
            are_named[owners] = self._group_filter.are_named([as_spans(reads)], numbers, everyone)
        return ()
