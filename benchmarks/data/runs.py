"""Simulated sequencing runs, half host and half foreign, in the forms that instruments write.

Names and qualities look like real ones, since they decide what compression costs.
"""

import itertools
import uuid
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.cache import cached
from benchmarks.data import real
from benchmarks.data.fasta import reverse_complement
from benchmarks.data.sampling import Sampler, add_errors
from benchmarks.timing import run

_LONG_LENGTH, _LONG_ERROR_RATE = 10_000, 0.015
_MATE_LENGTH, _FRAGMENT_LENGTH, _MATE_ERROR_RATE = 150, 350, 0.003
_QUALITY_POOL_SIZE = 1 << 22
_READS_A_FILE = 4000  # as MinKNOW divides a run


def long_reads(megabases: int) -> Path:
    """Noisy reads of 10 kbp, from chrX and the bacteria in random order, with Nanopore's names."""

    def make(path: Path) -> None:
        random = np.random.default_rng(1)
        pool = random.normal(25, 7, _QUALITY_POOL_SIZE).clip(2, 50)
        qualities = (pool + 33).astype(np.uint8).tobytes()
        run_id, numbers = random.bytes(20).hex(), itertools.count()
        with path.open("wb") as file:
            for batch in _mixed(random, megabases, 1_000_000 // _LONG_LENGTH, _LONG_LENGTH):
                for read in add_errors(random, batch, _LONG_ERROR_RATE):
                    name = uuid.UUID(bytes=random.bytes(16), version=4)
                    channel = random.integers(1, 513)
                    start = random.integers(len(qualities) - len(read))
                    file.write(f"@{name} runid={run_id} read={next(numbers)} ch={channel}".encode())
                    file.write(b"\n%b\n+\n%b\n" % (read, qualities[start : start + len(read)]))

    return cached(f"reads/half-host-long-{megabases}M.fq", make)


def pairs(thousands: int) -> tuple[Path, Path]:
    """Pairs of 2 x 150 from chrX and the bacteria, with a NovaSeq's names and four qualities."""

    def make(folder: Path) -> None:
        random = np.random.default_rng(2)
        scores = np.frombuffer(b"F:,#", np.uint8)
        qualities = random.choice(scores, _QUALITY_POOL_SIZE, p=[0.9, 0.06, 0.039, 0.001]).tobytes()
        folder.mkdir()
        with (folder / "R1.fq").open("wb") as first, (folder / "R2.fq").open("wb") as second:
            for number, batch in enumerate(_mixed(random, thousands, 1000, _FRAGMENT_LENGTH)):
                tile, row = divmod(number, 400)
                names = [
                    b"@A00123:45:HV2KLDSXY:1:%d:%d:%d" % (1101 + tile, x, 1000 + 90 * row + i // 12)
                    for i, x in enumerate(random.integers(1000, 33_000, len(batch)).tolist())
                ]
                strands = {1: (first, batch), 2: (second, list(map(reverse_complement, batch)))}
                for mate, (file, fragments) in strands.items():
                    ends = [fragment[: _MATE_LENGTH + 10] for fragment in fragments]
                    reads = add_errors(random, ends, _MATE_ERROR_RATE)
                    starts = random.integers(len(qualities) - _MATE_LENGTH, size=len(reads))
                    file.writelines(
                        b"%b %d:N:0:ATCACGTT+AGGCTATA\n%b\n+\n%b\n"
                        % (name, mate, read[:_MATE_LENGTH], qualities[start : start + _MATE_LENGTH])
                        for name, read, start in zip(names, reads, starts.tolist(), strict=True)
                    )

    folder = cached(f"reads/half-host-pairs-{thousands}k", make)
    return folder / "R1.fq", folder / "R2.fq"


def gzipped(reads: Path) -> Path:
    """One gzip stream."""
    return cached(f"reads/{_label(reads)}.fq.gz", lambda path: _gzip(_pieces(reads), path))


def bgzipped(reads: Path) -> Path:
    return cached(
        f"reads/{_label(reads)}.fq.bgz",
        lambda path: run(["bgzip", "-@2", "-l2", "-c", reads], cores=2, output=path),
    )


def unaligned_bam(reads: Path) -> Path:
    return cached(
        f"reads/{_label(reads)}.bam",
        lambda path: run(
            ["samtools", "import", "-@2", "-O", "bam,level=2", "-0", reads, "-o", path], cores=2
        ),
    )


def gzip_folder(reads: Path) -> Path:
    """A folder of gzip files with 4,000 reads each."""

    def make(folder: Path) -> None:
        folder.mkdir()
        with reads.open("rb") as file:
            for number in itertools.count():
                if not (text := b"".join(itertools.islice(file, 4 * _READS_A_FILE))):
                    break
                _gzip(iter([text]), folder / f"pass_{number}.fastq.gz")

    return cached(f"reads/{_label(reads)}-folder", make)


def _mixed(
    random: np.random.Generator, batches: int, count: int, length: int
) -> Iterator[list[bytes]]:
    samplers = Sampler(real.chrx()), Sampler(real.bacteria())
    for _ in range(batches):
        reads = [
            read for source in samplers for read in source.reads(random, count // 2, length, 0)
        ]
        yield [reads[number] for number in random.permutation(len(reads))]


def _label(reads: Path) -> str:
    return reads.stem if reads.parent.name == "reads" else f"{reads.parent.name}-{reads.stem}"


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(1 << 22):
            yield piece


def _gzip(pieces: Iterator[bytes], path: Path) -> None:
    from zlib_ng import gzip_ng

    with gzip_ng.open(path, "wb", compresslevel=2) as file:  # type: ignore[no-untyped-call]
        file.writelines(pieces)
