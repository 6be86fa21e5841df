"""Deacon, the fastest host filter we know, through its Python package and indexes given by path."""

import os
from pathlib import Path

from benchmarks.cache import preload
from benchmarks.errors import MissingProgramError
from benchmarks.timing import Command, output_of

_FILTER = """import deacon
deacon.Index({index!r}, complexity_threshold={complexity!r}).filter({reads!r}, **{options!r})"""
# Without it Deacon takes half of Plasmodium's long reads for human.
_COMPLEXITY_THRESHOLD = 0.9


def deacon_command(
    reference: Path, reads: Path, complexity: float | None = None, **options: str | int
) -> Command:
    """Filter on one thread. The options are those of `deacon.Index.filter`."""
    python = os.environ.get("PFPFM_BENCH_DEACON_PYTHON")
    folder = os.environ.get("PFPFM_BENCH_DEACON_INDEXES")
    index = Path(folder or "", f"{reference.stem}.idx")
    if not python:
        raise MissingProgramError("PFPFM_BENCH_DEACON_PYTHON must name a Python that has deacon")
    if not folder or not index.exists():
        raise MissingProgramError(
            f"PFPFM_BENCH_DEACON_INDEXES must name a folder with Deacon's index {index.name}"
        )
    program = _FILTER.format(
        index=str(preload(index)),
        complexity=complexity,
        reads=str(reads),
        options={"threads": 1, **options},
    )
    return [python, "-c", program]


def deacon_matching(reference: Path, reads: Path) -> set[str]:
    """The names of the reads of a FASTQ file that Deacon keeps, without low-complexity k-mers."""
    kept = output_of(deacon_command(reference, reads, _COMPLEXITY_THRESHOLD))
    return {header[1:].split()[0].decode() for header in kept.splitlines()[::4]}
