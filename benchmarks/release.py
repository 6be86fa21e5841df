"""Release 0.1.0 as a peer, from the environment that PFPFM_BENCH_RELEASE names."""

import os
from pathlib import Path

from benchmarks.cache import cached, preload
from benchmarks.errors import MissingProgramError
from benchmarks.timing import Command, run


def release_program(name: str) -> Path:
    environment = os.environ.get("PFPFM_BENCH_RELEASE")
    program = Path(environment or "", "bin", name)
    if not environment or not program.exists():
        raise MissingProgramError(
            "PFPFM_BENCH_RELEASE must name an environment that holds pfpfm 0.1.0 (commit 96c589d)"
        )
    return program


def release_command(tool: str, *arguments: str | int | Path, threads: int = 1) -> Command:
    return [release_program("pfpfm"), tool, "-q", "-t", threads, *arguments]


def release_index(reference: Path) -> Path:
    """The index that the release builds itself."""

    def make(path: Path) -> None:
        run(release_command("index", reference, "-o", path, threads=2), cores=2)

    return preload(cached(f"peers/release/{reference.stem}.idx", make))
