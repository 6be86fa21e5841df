"""The choices behind an index: w, p, and the sizes of its tables."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pfpfm._base.errors import ParameterError
from pfpfm._base.pages import allocate
from pfpfm._core.contents import Parameters, Sections
from pfpfm._core.view import KMERS_PER_SAMPLED_KMER


class _Default(int):
    """A number that the user did not choose."""


DEFAULT_W = 8
DEFAULT_P: int = _Default(32)
COMPACT_P = 64
W_RANGE = range(2, 13)
P_RANGE = range(1, 1025)
LAYOUTS = ("auto", "plain", "runs")

FILTER_BITS_PER_KMER = 5.5
PHRASE_MAP_LOAD = 0.9


class Settings(NamedTuple):
    """How to build. Users choose the first five; the rest let tests reach rare paths."""

    w: int = DEFAULT_W
    p: int = DEFAULT_P
    forward_only: bool = False
    layout: str = "auto"
    compact: bool = False
    triggers: Sequence[str] | None = None
    phrase_hash_mask: int = 2**64 - 1
    table_k: int | None = None
    filter_k: int | None = None
    least_frequent: int = 12  # listing rarer k-mers costs the build more than it gives
    longest_short_phrase: int | None = None
    longest_unsampled: int | None = None
    items_per_pass: int | None = None
    prefix_bases: int | None = None
    bucket_shift: int | None = None
    mark_spacing: int = 1 << 13  # bases between the known positions of a compact runs layout
    intake_bases: int = 1 << 24  # parsed at a time for the runs layout
    least_collection: int = 1 << 22  # a shorter reference has a small index in any layout

    @property
    def strands(self) -> int:
        return 1 if self.forward_only else 2

    @property
    def spacing(self) -> int:
        """The p of the index: the user's, or the default for its kind."""
        return COMPACT_P if self.compact and isinstance(self.p, _Default) else int(self.p)

    def check(self) -> None:
        for name, value, allowed in (("w", self.w, W_RANGE), ("p", self.p, P_RANGE)):
            if value not in allowed:
                raise ParameterError(
                    f"{name} must be from {allowed[0]} to {allowed[-1]}, not {value!r}"
                )
        if self.layout not in LAYOUTS:
            raise ParameterError(f"layout must be one of {', '.join(LAYOUTS)}, not {self.layout!r}")


def parse_parameters(settings: Settings, bases: int, pieces: int) -> tuple[Parameters, Sections]:
    """Return the parameters known before parsing, and the list of triggers if there is one."""
    windows = 4**settings.w
    # An addend of half the range keeps poly-A and poly-T from being triggers at every base.
    trigger_hash = (0x9E3779B9 >> (32 - 2 * settings.w) | 1, windows // 2)
    limit = max(1, round(windows / settings.spacing))
    sections = {}
    if settings.triggers is not None:
        trigger_hash, limit = (1, 0), windows
        sections["trigger_list"] = listed = allocate(windows, "u1")
        for trigger in settings.triggers:
            listed[int(trigger.translate(str.maketrans("ACGT", "0123")), 4)] = True
    parameters = Parameters(
        int(settings.w),
        settings.spacing,
        bool(settings.forward_only),
        *trigger_hash,
        trigger_limit=limit,
        bases=bases,
        rows=settings.strands * (bases + pieces),
        position_bits=(settings.strands * bases).bit_length(),
        phrase_hash_mask=settings.phrase_hash_mask,
        compact=bool(settings.compact),
    )
    return parameters, sections


def table_k(settings: Settings, rows: int) -> int:
    """The k-mer table takes at most a bit a row, or a quarter of that, past its first 2 kB."""
    rows_per_entry = 256 if settings.compact else 64
    return settings.table_k or min(max(int(math.log(rows / rows_per_entry, 4)), 4), 14)


def filter_k(settings: Settings, distinct_suffixes: int) -> int:
    """An odd length at which a k-mer occurs by chance less than once in 8,000.

    Past 17 once in 128 will do, since the filter is of no use to seeds shorter than k.
    """
    common = math.log(distinct_suffixes, 4)
    sparse, dense = (math.ceil(common + margin) | 1 for margin in (6.5, 3.5))
    return settings.filter_k or max(min(sparse, 17), dense, 11)


def filter_words(distinct_suffixes: int, *, sampled: bool = False) -> int:
    """The dictionary holds both strands, so about half as many k-mers are distinct."""
    kmers = distinct_suffixes // 2 // (KMERS_PER_SAMPLED_KMER if sampled else 1)
    return 4 * (int(kmers * FILTER_BITS_PER_KMER) // 256 + 16)


def longest_short_phrase(settings: Settings) -> int:
    """Few phrases are longer by chance; those that are go to the suffix sorter."""
    return settings.longest_short_phrase or max(512, 16 * settings.spacing)


def longest_unsampled(settings: Settings) -> int:
    """No row is more steps than this from a known text position."""
    return settings.longest_unsampled or max(256, 8 * settings.spacing)


def prefix_bases(settings: Settings, items: int) -> int:
    """Enough buckets for one to be sorted inside the processor's cache."""
    return settings.prefix_bases or min(max(round(math.log(items / 2048, 4)), 1), 9)
