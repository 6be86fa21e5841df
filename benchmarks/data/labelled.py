"""References with a group for each record, and reads whose group is known."""

import json
from pathlib import Path
from typing import NamedTuple

from benchmarks.cache import cached
from benchmarks.data import sars
from benchmarks.data.fasta import read_records
from benchmarks.data.published import published


class Labelled(NamedTuple):
    reference: Path
    table: Path  # a record's name and the path of its group or, with a taxdump, its taxon ID
    taxdump: Path | None = None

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


def with_flat_lineages(reference: Path) -> Labelled:
    def make(path: Path) -> None:
        lineages = sars.lineages()
        path.write_text(
            "".join(f"{name}\t{lineages[name]}\n" for name, _ in read_records(reference))
        )

    return Labelled(reference, cached(f"references/{reference.stem}.lineages.tsv", make))


def artic_scheme() -> tuple[Path, Path]:
    """The BED file of the 218 primers of ARTIC V3, and its reference."""
    folder = published("epi2me-labs/wf-artic", "data/primer_schemes/SARS-CoV-2/ARTIC/V3")
    return folder / "SARS-CoV-2.scheme.bed", folder / "SARS-CoV-2.reference.fasta"
