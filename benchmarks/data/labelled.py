"""References with a group for each record, and reads whose group is known."""

import json
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.cache import cached
from benchmarks.data import real, sars
from benchmarks.data.fasta import read_records
from benchmarks.data.published import published
from benchmarks.data.sampling import Sampler

NOISY_LENGTH, NOISY_ERROR_RATE = 10_000, 0.015


class Labelled(NamedTuple):
    reference: Path
    table: Path  # a record's name and the path of its group

    def groups(self) -> dict[str, str]:
        return dict(line.split("\t") for line in self.table.read_text().splitlines())


def lineage_paths() -> dict[str, str]:
    """Each labelled genome's Pango lineage below its ancestors: B;B.1;B.1.617;B.1.617.2;AY.4."""
    key = published("cov-lineages/pango-designation", "pango_designation/alias_key.json")
    aliases = json.loads(key.read_text())

    def path(lineage: str) -> str:
        parent = lineage.rpartition(".")[0]
        # A recombinant's alias is a list of parents, and it starts a tree of its own.
        if isinstance(aliases.get(parent), str) and aliases[parent]:
            parent = _shortest_name(aliases[parent], aliases)
        return f"{path(parent)};{lineage}" if parent else lineage

    lineages = sars.lineages()
    paths = {lineage: path(lineage) for lineage in set(lineages.values())}
    return {genome: paths[lineage] for genome, lineage in lineages.items()}


def _shortest_name(lineage: str, aliases: dict[str, object]) -> str:
    """B.1.617.2.4 is called AY.4."""
    for alias, full in aliases.items():
        if full and isinstance(full, str) and lineage.startswith(f"{full}."):
            rest = lineage.removeprefix(full)
            if rest.count(".") <= 3:
                return alias + rest
    return lineage


def with_lineages(reference: Path) -> Labelled:
    def make(path: Path) -> None:
        paths = lineage_paths()
        path.write_text("".join(f"{name}\t{paths[name]}\n" for name, _ in read_records(reference)))

    return Labelled(reference, cached(f"references/{reference.stem}.groups.tsv", make))


def bacteria() -> Labelled:
    def make(path: Path) -> None:
        files = real.bacterial_strains()
        rows = (f"{name}\t{_strain(file)}\n" for file in files for name, _ in read_records(file))
        path.write_text("".join(rows))

    return Labelled(real.bacteria(), cached("references/bacteria.groups.tsv", make))


def bacterial_reads(megabases: int) -> Path:
    """As many noisy reads of each strain, named by its group and a number after a slash."""

    def make(path: Path) -> None:
        files = real.bacterial_strains()
        count = megabases * 1_000_000 // NOISY_LENGTH // len(files)
        with path.open("wb") as fastq:
            for file in files:
                strain = _strain(file).encode()
                random = np.random.default_rng(zlib.crc32(strain))
                reads = Sampler(file).reads(random, count, NOISY_LENGTH, NOISY_ERROR_RATE)
                for number, read in enumerate(reads, 10):
                    fastq.write(b"@%b/%d\n%b\n+\n%b\n" % (strain, number, read, b"5" * len(read)))

    return cached(f"reads/strains-noisy-{megabases}M.fq", make)


def artic_scheme() -> tuple[Path, Path]:
    """The BED file of the 218 primers of ARTIC V3, and its reference."""
    folder = published("epi2me-labs/wf-artic", "data/primer_schemes/SARS-CoV-2/ARTIC/V3")
    return folder / "SARS-CoV-2.scheme.bed", folder / "SARS-CoV-2.reference.fasta"


def _strain(file: Path) -> str:
    return f"{file.parent.parent.name};{file.name.removesuffix('.fasta.gz')}"
