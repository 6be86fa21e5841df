"""Place reads by chains of their seeds.

Long, rare seeds place most reads. Only the stretches that they leave in doubt pay for locating
repeats and for finding short seeds.
"""

from typing import NamedTuple

import numpy as np

from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import MAX_NUMBER, require_between, require_positive
from pfpfm._base.spans import Integers, Spans
from pfpfm._core.chains import Chainer
from pfpfm._core.placements import BEST_QUALITY, VOTE, Placer
from pfpfm._index.chained import (
    MAX_REPEAT_HITS,
    RARE,
    Mask,
    Placements,
    Seeds,
    Stretches,
    affordable,
    place,
    short_seed_complexity,
    short_seed_length,
)
from pfpfm._index.coverage import uncovered
from pfpfm._index.searcher import Searcher


class Preset(NamedTuple):
    max_count: int
    max_gap: int
    max_shift: int
    score_margin: int  # of a line's least score over the length of a short seed
    first_quality: int  # of a lead of one vote, as measured on simulated reads
    sure_votes: int  # the lead that has the best quality


PRESETS = {
    "hifi": Preset(5000, 10_000, 20_000, 23, 15, 3),
    "ont": Preset(5000, 5000, 20_000, 16, 10, 3),
    "sr": Preset(200, 150, 100, 8, 18, 2),
}

_LONG_SEED = 31
_COMPLEXITY = 0.5
_DOUBTFUL_STRETCH = 100  # a shorter one is left alone, unless it is half of its read
_FEW_SEEDS = 4


def check_options(
    preset: str, min_length: int | None, max_count: int | None, secondary: int
) -> None:
    if preset not in PRESETS:
        raise ParameterError(f"preset must be one of {', '.join(PRESETS)}, not {preset!r}")
    require_positive(min_length=min_length, max_count=max_count)
    require_between(0, MAX_NUMBER, secondary=secondary)


class Mapper:
    """Safe to share between threads."""

    def __init__(
        self,
        searcher: Searcher,
        preset: str = "ont",
        min_length: int | None = None,
        max_count: int | None = None,
        secondary: int = 0,
    ) -> None:
        check_options(preset, min_length, max_count, secondary)
        self._searcher = searcher
        self._preset = PRESETS[preset]
        self._beyond_chance = short_seed_length(searcher)
        self.min_length = min_length or self._beyond_chance
        self.max_count = max_count or self._preset.max_count
        self._long = max(self.min_length, _LONG_SEED)
        self._secondary = secondary

    def map(self, reads: Spans) -> Placements:
        """Return the placements in order of read, and each read's best first."""
        seeds = Seeds.find(self._searcher, reads, self._long, _COMPLEXITY)
        rare = seeds.counts <= min(RARE, self.max_count)
        few = np.bincount(seeds.reads)[seeds.reads] <= _FEW_SEEDS
        placements = self._place(reads, seeds, seeds.counts * rare, few)

        stretches = _doubtful_stretches(placements, reads.ends - reads.starts)
        if not len(stretches.reads):
            return placements
        doubtful = np.zeros(len(reads.starts), np.bool_)
        doubtful[stretches.reads] = True
        better = self._look_closer(reads, seeds.take(doubtful[seeds.reads]), stretches)
        placements = placements[~doubtful[placements["read"]]]
        return np.insert(placements, np.searchsorted(placements["read"], better["read"]), better)

    def _look_closer(self, reads: Spans, seeds: Seeds, stretches: Stretches) -> Placements:
        lengths = reads.ends - reads.starts
        origins = np.cumsum(lengths) - lengths  # as if the reads lay end to end
        if self.min_length < self._long:
            seeds = seeds.followed_by(self._short_seeds(reads, stretches))
            seeds = seeds.take(np.unique(origins[seeds.reads] + seeds.starts, return_index=True)[1])

        begun = np.searchsorted(
            origins[stretches.reads] + stretches.starts, origins[seeds.reads] + seeds.ends
        )
        over = np.searchsorted(
            origins[stretches.reads] + stretches.ends, origins[seeds.reads] + seeds.starts, "right"
        )
        in_doubt = begun > over
        rare = seeds.counts <= min(RARE, self.max_count)
        repeated = in_doubt & ~rare & (seeds.counts <= self.max_count)
        budgets = 2 * self.max_count + np.minimum(lengths, MAX_REPEAT_HITS)
        hits = seeds.counts * (rare | affordable(seeds, repeated, budgets))

        # However common its longest seed is, a read gets a place, though no quality, from it.
        longest = _longest_of_each_read(seeds)
        longest = longest[hits[longest] == 0]
        hits[longest] = np.minimum(seeds.counts[longest], self._secondary + 1)
        return self._place(reads, seeds, hits, in_doubt)

    def _short_seeds(self, reads: Spans, stretches: Stretches) -> Seeds:
        """Return the reads' seeds that reach into the stretches and are not long."""
        lengths = (reads.ends - reads.starts)[stretches.reads]
        # With this margin, a match that the span's end cuts short is long or outside the stretch.
        starts = np.maximum(stretches.starts - self._long, 0)
        wider = Stretches(stretches.reads, starts, np.minimum(stretches.ends + self._long, lengths))
        complexity = short_seed_complexity(_COMPLEXITY)
        seeds = Seeds.find(self._searcher, wider.spans(reads), self.min_length, complexity)
        spans, seeds.reads = seeds.reads, stretches.reads[seeds.reads]
        seeds.starts += starts[spans]
        seeds.ends += starts[spans]
        inside = (seeds.ends > stretches.starts[spans]) & (seeds.starts < stretches.ends[spans])
        return seeds.take(inside & (seeds.lengths < self._long))

    def _place(self, reads: Spans, seeds: Seeds, hits: Integers, examined: Mask) -> Placements:
        preset = self._preset
        located = hits == seeds.counts
        # A seed that chance could have made has only a part of a vote.
        votes = np.clip(seeds.lengths - self._beyond_chance + 4, 0, VOTE) * located
        examined = examined & located & (seeds.lengths >= 2 * self._shortest_piece)
        if examined.any():
            votes[examined] = VOTE * self._telling_pieces(reads, seeds.take(examined))
        placer = Placer(
            Chainer(preset.max_gap, preset.max_shift),
            self._beyond_chance + preset.score_margin,
            self._secondary,
            preset.first_quality,
            preset.sure_votes,
        )
        return place(self._searcher, placer, reads, seeds, hits, votes)

    @property
    def _shortest_piece(self) -> int:
        return self._beyond_chance + 6

    def _telling_pieces(self, reads: Spans, seeds: Seeds) -> Integers:
        """Cut seeds into pieces, and count those that occur only where their seed does.

        A place that lacks the seed differs from the read in each of them, or else in one base.
        """
        numbers = np.minimum(seeds.lengths // self._shortest_piece, self._preset.sure_votes)
        firsts = np.cumsum(numbers) - numbers
        owners = np.repeat(np.arange(len(numbers)), numbers)
        whole, ranks = seeds.take(owners), np.arange(len(owners)) - firsts[owners]
        lows, highs = (whole.lengths * rank // numbers[owners] for rank in (ranks, ranks + 1))
        positions = np.where(whole.positions < 0, -1, whole.positions + lows)
        telling = self._searcher.known_unique(positions, highs - lows)
        others = np.flatnonzero(~telling)
        pieces = Stretches(whole.reads, whole.starts + lows, whole.starts + highs).take(others)
        telling[others] = self._searcher.count(pieces.spans(reads)) == whole.counts[others]
        totals: Integers = np.add.reduceat(telling, firsts, dtype=np.int64)
        return np.maximum(totals, 1)


def _doubtful_stretches(placements: Placements, lengths: Integers) -> Stretches:
    """Return what lies outside the placements of the best quality."""
    sure = placements["quality"] == BEST_QUALITY
    reads, starts, ends = (placements[column][sure] for column in ("read", "start", "end"))
    origins = (np.cumsum(lengths) - lengths)[reads]
    order = np.argsort(origins + starts, kind="stable")
    reached = np.maximum.accumulate((origins + ends)[order]) - origins
    offsets = np.concatenate(([0], np.bincount(reads, minlength=len(lengths)).cumsum()))
    owners, gaps = uncovered(offsets, np.column_stack((starts[order], reached)), lengths, 1)
    stretches = Stretches(owners, gaps[:, 0], gaps[:, 1])
    return stretches.take(stretches.lengths >= np.minimum(_DOUBTFUL_STRETCH, lengths[owners] // 2))


def _longest_of_each_read(seeds: Seeds) -> Integers:
    order = np.lexsort((-seeds.lengths, seeds.reads))
    longest: Integers = order[np.diff(seeds.reads, prepend=-1) != 0]
    return longest
