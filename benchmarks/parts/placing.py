"""pfpfm-map beside the fastest mapper for each kind of read: speed, places and qualities."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import mappers, timing
from benchmarks.data import real, sars
from benchmarks.data.placed_reads import first_reads, origin, placed_reads
from benchmarks.errors import BenchmarkError
from benchmarks.mappers import Line, minimap2_paf, primary_lines
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite

Paf = dict[str, list[Line]]

_QUALITY_EDGES = (0, 1, 10, 20, 30, 60, 61)
_TIMED_MEGABASES, _PEER_MEGABASES, _JUDGED_MEGABASES = 90, 6, 30
_SURE = 30


class Kind(NamedTuple):
    preset: str
    length: int
    error_rate: float
    targets: tuple[float, float]  # times the peer's speed

    def __str__(self) -> str:
        return f"{self.length:,} bases, {100 * self.error_rate:g}% error"

    def reads(self, megabases: int) -> Path:
        """A smaller file is the start of the largest."""
        count = _TIMED_MEGABASES * 10**6 // self.length
        whole = placed_reads(real.chrx(), count, self.length, self.error_rate)
        return whole if megabases == _TIMED_MEGABASES else first_reads(whole, self.count(megabases))

    def count(self, megabases: int) -> int:
        return megabases * 10**6 // self.length


KINDS = (
    Kind("sr", 150, 0.003, (10, 20)),
    Kind("hifi", 15_000, 0.001, (40, 120)),
    Kind("ont", 10_000, 0.015, (20, 50)),
    Kind("ont", 5000, 0.07, (13, 30)),
    Kind("ont", 5000, 0.12, (7, 15)),
    Kind("ont", 400, 0.08, (3, 10)),
)


def run(suite: Suite) -> Iterator[Table]:
    note = "Simulated reads of a donor's chrX. Mbp/s on one core, each program less its start."
    yield Table("Placing: speed", note, [_speed(suite, kind) for kind in KINDS])
    pafs = {kind: placements(suite, kind.preset, real.chrx(), _judged(kind)) for kind in KINDS}
    note = "Percent of reads. A best line is right if it overlaps a tenth of the read's origin."
    rows = [row for kind, paf in pafs.items() for row in _accuracy(kind, paf)]
    yield Table("Placing: right and sure", note, rows)
    note = (
        "pfpfm's wrong lines and all its lines, by quality. The must is for the share from 30 on."
    )
    rows = [{"reads": str(kind), **wrong_by_quality(paf)} for kind, paf in pafs.items()]
    yield Table("Placing: mapping quality", note, rows)
    note = "Simulated reads of 1,200 bases at 1.5% error, of genomes that SARS-5k lacks."
    yield Table("Placing in collections", note, list(_collections(suite)))


def placements(suite: Suite, preset: str, reference: Path, reads: Path) -> Paf:
    command = suite.command("map", reference, reads, "-x", preset, threads=2)
    return primary_lines(timing.output_of(command))


def _judged(kind: Kind) -> Path:
    return kind.reads(_JUDGED_MEGABASES)


def _right(paf: Paf) -> int:
    return sum(lines[0].place.overlaps(origin(read)) for read, lines in paf.items())


def _speed(suite: Suite, kind: Kind) -> Row:
    chrx, share = real.chrx(), kind.reads(_PEER_MEGABASES)
    peer, count = mappers.fastest_peer(kind.preset), kind.count(_PEER_MEGABASES)
    theirs = primary_lines(timing.output_of(mappers.peer_command(kind.preset, chrx, share)))
    if min(_right(theirs), _right(placements(suite, kind.preset, chrx, share))) < 0.9 * count:
        raise BenchmarkError(f"{kind}: pfpfm or {peer} places under 90% of the reads rightly")
    timed = kind.reads(_TIMED_MEGABASES)
    contestants = {
        "pfpfm": partial(suite.time_less_start, "map", chrx, timed, "-x", kind.preset),
        peer: partial(mappers.time_peer, kind.preset, chrx, share),
    }
    usages = timing.alternate(contestants, suite.rounds)
    ours, other = _TIMED_MEGABASES / usages["pfpfm"].seconds, _PEER_MEGABASES / usages[peer].seconds
    row: Row = {"reads": str(kind), "peer": peer, "its speed": other, "pfpfm": ours}
    row |= {"ratio": ours / other}
    return row | spread(usages.values()) | judge(ours / other, *kind.targets)


def _accuracy(kind: Kind, ours: Paf) -> Iterator[Row]:
    theirs = primary_lines(minimap2_paf(kind.preset, real.chrx(), _judged(kind)).read_bytes())
    for figure, measure, must in (
        (f"{kind}: right", _right, -0.3),
        ("quality 30 or more", lambda paf: sum(x[0].quality >= _SURE for x in paf.values()), -1.5),
    ):
        share, peer = (100 * measure(paf) / kind.count(_JUDGED_MEGABASES) for paf in (ours, theirs))
        row: Row = {"reads": figure, "minimap2": f"{peer:.2f}", "pfpfm": f"{share:.2f}"}
        yield row | {"difference": f"{share - peer:+.2f}"} | judge(share - peer, must)


def wrong_by_quality(paf: Paf) -> Row:
    qualities, wrong = np.array(
        [
            (line.quality, not line.place.overlaps(origin(read)))
            for read, lines in paf.items()
            for line in lines
        ]
    ).T
    row: Row = {}
    for low, high in pairwise(_QUALITY_EDGES):
        among = wrong[(qualities >= low) & (qualities < high)]
        row[f"{low}" if high == low + 1 else f"{low} to {high - 1}"] = (
            f"{among.sum():,} of {len(among):,}"
        )
    return row | judge(wrong[qualities >= _SURE].mean(), 1e-3, at_most=True)


def _collections(suite: Suite) -> Iterator[Row]:
    count, length = 10_000, 1200
    reads = placed_reads(sars.held_out(1000), count, length, 0.015)
    for reference in (sars.five_thousand(), sars.all_genomes()):
        paf = timing.output_of(suite.command("map", reference, reads, threads=2)).splitlines()
        spans: dict[bytes, float] = {}
        for name, size, start, end, _ in (line.split(b"\t", 4) for line in paf):
            spans.setdefault(name, (int(end) - int(start)) / int(size))
        span = 100 * sum(spans.values()) / count
        work = f"{reference.stem}: percent of a read that its best line spans"
        yield {"figure": work, "pfpfm": span, **judge(span, 90)}
        mapping = partial(suite.time_less_start, "map", reference, reads)
        usages = timing.alternate({"pfpfm": mapping}, suite.rounds)
        speed = count * length / 1e6 / usages["pfpfm"].seconds
        targets = judge(speed, 10, 60) if reference == sars.five_thousand() else {}
        row: Row = {"figure": "Mbp/s", "pfpfm": speed}
        yield row | spread(usages.values()) | targets
