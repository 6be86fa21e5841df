"""The other seeders and minimap2: their commands, and their cached indexes and answers."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.cache import cached, preload
from benchmarks.data.reads import one_read
from benchmarks.timing import Command, Usage, require, run, run_less_start


@dataclass(frozen=True)
class Peer:
    name: str
    build: Callable[[Path, Path], Command]  # reference, index; on two threads where it can
    search_options: str  # on one thread

    @property
    def installed(self) -> bool:
        return shutil.which(self.name) is not None

    def index(self, reference: Path) -> Path:
        """The path that names the index. Its files are alone in their folder."""

        def make(folder: Path) -> None:
            folder.mkdir()
            run(self.build(reference, folder / "index"), cores=2)

        require(self.name)
        return cached(f"peers/{self.name}-{reference.stem}", make) / "index"

    def index_bytes(self, reference: Path) -> int:
        return sum(file.stat().st_size for file in self.index(reference).parent.iterdir())

    def search(self, reference: Path, reads: Path, *options: str) -> Command:
        return [self.name, *self.search_options.split(), *options, self.index(reference), reads]

    def time_search(self, reference: Path, reads: Path, *options: str) -> Usage:
        """The time of a search less that of loading the index, which a small share would bear."""
        for file in self.index(reference).parent.iterdir():
            preload(file)
        command = self.search(reference, preload(reads), *options)
        return run_less_start(command, self.search(reference, one_read()))


MINIBWA = Peer(
    "minibwa",
    lambda reference, index: ["minibwa", "index", "-t2", reference, index],
    "fastmap -l31 -w0 -b32",
)
ROPEBWT3 = Peer(
    "ropebwt3",
    lambda reference, index: ["ropebwt3", "build", "-t2", "-d", "-o", index, reference],
    "mem -t1 -l31",
)
BWA = Peer(
    "bwa",
    lambda reference, index: ["bwa", "index", "-p", index, reference],
    "fastmap -l31 -w0",
)
MINIMAP2 = Peer(
    "minimap2",
    lambda reference, index: ["minimap2", "-t2", "-x", "map-ont", "-d", index, reference],
    "-t1 -x map-ont",
)
SEEDERS = (MINIBWA, ROPEBWT3, BWA)


def ropebwt3_rows(reference: Path, reads: Path, min_length: int, min_count: int) -> list[bytes]:
    """The rows of `ropebwt3 mem`: read, start, end and count."""

    def make(path: Path) -> None:
        options = ["-t2", f"-l{min_length}", f"-c{min_count}"]
        run(["ropebwt3", "mem", *options, ROPEBWT3.index(reference), reads], cores=2, output=path)

    name = f"answers/{reference.stem}--{reads.stem}--l{min_length}-c{min_count}.tsv"
    return cached(name, make).read_bytes().splitlines()


def fastmap_rows(peer: Peer, reference: Path, reads: Path) -> list[bytes]:
    """The seeds of bwa or minibwa, as rows like ropebwt3's."""
    answers = cached(
        f"answers/{reference.stem}--{reads.stem}.{peer.name}",
        lambda path: run(peer.search(reference, reads), output=path),
    )
    rows = []
    for line in answers.read_bytes().splitlines():
        kind, *fields = line.split(b"\t")
        if kind == b"SQ":
            name = fields[0]
        elif kind == b"EM":
            rows.append(b"\t".join([name, *fields[:3]]))
    return rows


def minimap2_mapped(reference: Path, reads: Path) -> set[str]:
    """The names of the reads that `minimap2 -x map-ont` maps."""

    def make(path: Path) -> None:
        run(MINIMAP2.search(reference, reads), output=path)

    alignments = cached(f"answers/{reference.stem}--{reads.stem}.paf", make)
    return {line.split("\t", 1)[0] for line in alignments.read_text().splitlines()}
