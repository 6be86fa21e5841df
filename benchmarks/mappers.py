"""The other mappers, and reading PAF."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.cache import cached, preload
from benchmarks.data.placed_reads import Place
from benchmarks.data.reads import one_read
from benchmarks.timing import Command, Usage, require, run, run_less_start

_MINIMAP2_PRESETS = {"hifi": "map-hifi", "ont": "map-ont", "sr": "sr"}


class Line(NamedTuple):
    place: Place
    quality: int


def primary_lines(paf: bytes) -> dict[str, list[Line]]:
    """Each mapped read's lines that are not secondary, the best first."""
    lines: dict[str, list[Line]] = {}
    for fields in map(str.split, paf.decode().splitlines()):
        if "tp:A:S" not in fields[12:] and fields[4] != "*":
            place = Place(fields[5], fields[4], int(fields[7]), int(fields[8]))
            lines.setdefault(fields[0], []).append(Line(place, int(fields[11])))
    return lines


def minimap2_paf(preset: str, reference: Path, reads: Path) -> Path:
    command = _minimap2(preset, reference, reads, threads=2)
    name = f"answers/{reference.stem}--{reads.stem}--{preset}.paf"
    return cached(name, lambda path: run(command, cores=2, output=path))


def fastest_peer(preset: str) -> str:
    return "strobealign" if preset == "sr" else "minimap2"


def peer_command(preset: str, reference: Path, reads: Path) -> Command:
    return _strobealign(reference, reads) if preset == "sr" else _minimap2(preset, reference, reads)


def time_peer(preset: str, reference: Path, reads: Path) -> Usage:
    """Its time less that of loading its index, which a small share of the reads would bear."""
    start = peer_command(preset, reference, one_read())
    return run_less_start(peer_command(preset, reference, preload(reads)), start)


def _minimap2(preset: str, reference: Path, reads: Path, threads: int = 1) -> Command:
    words = ["minimap2", "-x", _MINIMAP2_PRESETS[preset]]
    index = cached(
        f"peers/minimap2-{preset}-{reference.stem}.mmi",
        lambda path: run([*words, "-t2", "-d", path, reference], cores=2),
    )
    return [*words, "-t", threads, preload(index), reads]


def _strobealign(reference: Path, reads: Path) -> Command:
    def make(folder: Path) -> None:
        folder.mkdir()
        (folder / "reference.fa").symlink_to(reference)  # its index goes beside it
        run(["strobealign", "--create-index", "-r", 150, folder / "reference.fa"], cores=2)

    require("strobealign")
    folder = cached(f"peers/strobealign-{reference.stem}", make)
    return ["strobealign", "-x", "--use-index", "-r", 150, "-t", 1, folder / "reference.fa", reads]
