"""Movi, the fastest seeder of collections that we know, with an index given by path."""

import os
from pathlib import Path

from benchmarks.cache import preload
from benchmarks.data.reads import one_read
from benchmarks.errors import MissingProgramError
from benchmarks.timing import Command, Usage, output_of, run_less_start


def _command(reads: Path) -> Command:
    index = os.environ.get("PFPFM_BENCH_MOVI_INDEX")
    if not index:
        raise MissingProgramError("PFPFM_BENCH_MOVI_INDEX must name Movi's index of SARS-5k")
    # Movi 2.0 takes `-l` for another option, and then lists matches from 25 bases on.
    options = ["--mem", "--min-mem-length", "31", "--ftab-k", "10", "-t", "1", "--stdout"]
    return ["movi", "query", "--index", index, "--read", preload(reads), *options]


def movi_spans(reads: Path) -> list[bytes]:
    """Each seed's read, start and end. Its counts are not those of ropebwt3 and pfpfm."""
    return [line.rpartition(b"\t")[0] for line in output_of(_command(reads)).splitlines()]


def time_movi(reads: Path) -> Usage:
    return run_less_start(_command(reads), _command(one_read()))
