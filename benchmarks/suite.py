"""What the parts of one run share: its settings, and pfpfm's commands and indexes."""

import compileall
import sys
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from benchmarks.cache import preload
from benchmarks.data.labelled import Labelled
from benchmarks.data.reads import one_read
from benchmarks.timing import Command, Usage, output_of, run, run_less_start
from pfpfm import Index


def pfpfm_command(tool: str, *arguments: str | int | Path, threads: int = 1) -> Command:
    return [sys.executable, "-m", "pfpfm_tools", tool, "-q", "-t", threads, *arguments]


def compile_bytecode() -> None:
    """As pip does for a peer. With PYTHONDONTWRITEBYTECODE, a checkout compiles at every start."""
    for package in ("pfpfm", "pfpfm_tools"):
        spec = find_spec(package)
        assert spec and spec.submodule_search_locations
        compileall.compile_dir(spec.submodule_search_locations[0], quiet=1)


@dataclass
class Suite:
    rounds: int
    human_megabases: int
    folder: Path  # removed after the run, so that no index outlives the code that built it
    _opened: dict[Path, Index] = field(default_factory=dict)

    def index_file(self, reference: Path, *options: str) -> Path:
        if not self._path(reference, options).exists():
            self.time_build(reference, *options)
        return self._path(reference, options)

    def _path(self, source: Path, options: tuple[str, ...]) -> Path:
        return self.folder / "".join([source.stem, *options, ".idx"])

    def labelled_index(self, genomes: Labelled, *options: str) -> Path:
        path = self._path(genomes.table, options)
        if not path.exists():
            words: list[str | Path] = ["--groups", genomes.table, "-o", path, *options]
            words += ["--taxonomy", genomes.taxdump] if genomes.taxdump else []
            run(pfpfm_command("index", genomes.reference, *words, threads=2), cores=2)
        return path

    def time_build(self, reference: Path, *options: str) -> Usage:
        """One build on two cores, whose index is kept."""
        words: Command = [preload(reference), "-o", self._path(reference, options), *options]
        return run(pfpfm_command("index", *words, threads=2), cores=2)

    def index(self, reference: Path) -> Index:
        if reference not in self._opened:
            self._opened[reference] = Index.open(self.index_file(reference))
        return self._opened[reference]

    def command(
        self, tool: str, reference: Path, reads: Path, *options: str | int | Path, threads: int = 1
    ) -> Command:
        return pfpfm_command(tool, reads, self.index_file(reference), *options, threads=threads)

    def time_less_start(
        self, tool: str, reference: Path, reads: Path, *options: str | int | Path
    ) -> Usage:
        """The time of a command on one core, less that of starting and opening the index."""
        start = self.command(tool, reference, one_read(), *options)
        return run_less_start(self.command(tool, reference, preload(reads), *options), start)

    def seed_rows(
        self, reference: Path, reads: Path, *options: str | int, threads: int = 2
    ) -> list[bytes]:
        command = self.command("seed", reference, reads, "--no-header", *options, threads=threads)
        return output_of(command).splitlines()

    def matching_reads(self, reference: Path, reads: Path, *options: str | int) -> set[str]:
        """The names of the reads of a FASTQ file that the filter keeps."""
        kept = output_of(self.command("filter", reference, reads, *options, threads=2))
        return {header[1:].split()[0].decode() for header in kept.splitlines()[::4]}
