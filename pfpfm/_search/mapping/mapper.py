"""Place reads by chains of their seeds. `_core/chains/rounds.pyx` does the work."""

from typing import TYPE_CHECKING, NamedTuple

from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import MAX_NUMBER, require_between, require_positive
from pfpfm._base.spans import Spans
from pfpfm._core.chains.chaining import Chainer
from pfpfm._core.chains.excerpts import Excerpt
from pfpfm._core.chains.placements import Placer
from pfpfm._core.chains.rounds import Rounds
from pfpfm._core.chains.tracing import Tracer
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._search.mapping import placing
from pfpfm._search.mapping.placing import PLACEMENT, Placements
from pfpfm._search.searcher import Searcher

if TYPE_CHECKING:
    from pfpfm._core.chains.rounds import Plan


class Preset(NamedTuple):
    max_count: int
    max_gap: int
    max_shift: int
    score_margin: int  # of a line's least score over the length of a short seed
    seed_margin: int  # the same for the first seeds of a read of up to 1,000 bases
    first_quality: int  # of a lead of one vote, as measured on simulated reads
    sure_votes: int  # the lead that has the best quality


PRESETS = {
    "hifi": Preset(5000, 10_000, 20_000, 23, 16, 15, 3),
    "ont": Preset(5000, 5000, 20_000, 16, 8, 19, 3),
    "sr": Preset(200, 150, 100, 8, 16, 20, 2),
}

_RARE = 8
_REPEAT_MARGIN = 7
_HITS_FOR_A_READ, _BASES_FOR_A_HIT = 32, 8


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
        searcher.require_both_strands()
        self._searcher, self._preset, self._secondary = searcher, PRESETS[preset], secondary
        beyond_chance = placing.short_seed_length(searcher)
        min_length, max_count = min_length or beyond_chance, max_count or self._preset.max_count
        self._plan: Plan = {
            "long_length": max(min_length, MIN_LENGTH),
            "medium_length": max(
                min_length, min(beyond_chance + self._preset.seed_margin, MIN_LENGTH)
            ),
            "short_length": min_length,
            "long_complexity": MIN_COMPLEXITY,
            "short_complexity": placing.short_seed_complexity(MIN_COMPLEXITY),
            "beyond_chance": beyond_chance,
            "rare": min(_RARE, max_count),
            "max_count": max_count,
            "shortest_repeat": beyond_chance + _REPEAT_MARGIN,
            "hits_for_a_read": _HITS_FOR_A_READ + max_count // 100,
            "bases_for_a_hit": _BASES_FOR_A_HIT,
            "hits_for_a_later_base": 1,
            "hits_at_once": placing.HITS_AT_ONCE,
        }

    def map(self, reads: Spans) -> Placements:
        """Return the placements in order of read, and each read's best first."""
        view, preset, plan = self._searcher.view, self._preset, self._plan
        packed = PackedReads(view, reads, plan["medium_length"])
        placer = Placer(
            Chainer(preset.max_gap, preset.max_shift),
            plan["beyond_chance"] + preset.score_margin,
            self._secondary,
            preset.first_quality,
            preset.sure_votes,
            Tracer(Excerpt(view, self._searcher.predecessors), packed, plan["short_length"]),
        )
        rows = Rounds(view, packed, placer, plan).placements(reads.ends - reads.starts)
        return rows.view(PLACEMENT).ravel()
