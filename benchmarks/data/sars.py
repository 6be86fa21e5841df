"""Real SARS-CoV-2 genomes of the SEARCH alliance, and real amplicon reads."""

import csv
import gzip
import random
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from benchmarks.cache import cached
from benchmarks.data.published import published

GENOMES = "andersen-lab/HCoV-19-Genomics"
AMPLICONS = "connor-lab/ncov2019-artic-nf"
LEAST_BASES = 29_000
MOST_AMBIGUOUS = 300
# Alpha, Beta, Epsilon, the aliases beyond A and B, and the lineages numbered from 500 on.
_LATER = re.compile(
    r"([C-Z]|A[A-Z])\..*|A\.2\.5.*|B\.1\.(351|177|42[79]|[5-9]\d\d|1\.(7|5\d\d))(\..*)?"
)


def all_genomes() -> Path:
    return _collection("sars-all", _names)


def sample(count: int) -> Path:
    return cached(f"references/sars-{count}.fa", lambda path: write_sample(path, count))


def write_sample(path: Path, count: int) -> None:
    """A seeded sample of all genomes. A smaller one is part of a larger one."""
    _write(path, sorted(_shuffled(_names())[:count]))


def labelled() -> Path:
    return _collection("sars-labelled", lineages)


def five_thousand() -> Path:
    return _collection("sars-5k", lambda: sorted(_shuffled(lineages())[:5000]))


def held_out(count: int, skipped: int = 0) -> Path:
    """Labelled genomes that are not among the five thousand.

    The first thousand are for figures. Settings are chosen on those after them.
    """
    name = f"sars-held-out-{count}" + f"-after-{skipped}" * (skipped > 0)
    return _collection(name, lambda: _shuffled(lineages())[5000 + skipped :][:count])


def came_later(label: str) -> bool:
    """Whether a group is, or includes, one of the variants that arose from autumn 2020 on."""
    return any(_LATER.fullmatch(path.rpartition(";")[2]) for path in label.split("|"))


def lineages() -> dict[str, str]:
    """The lineage that pangolin gave each nearly complete genome."""

    def make(path: Path) -> None:
        report = published(GENOMES, "old_lineage_reports/2021-09-09_lineage_report.csv")
        with report.open() as file:
            rows = [row for row in csv.DictReader(file) if row["status"] == "passed_qc"]
        known = {row["taxon"]: row["lineage"] for row in rows if row["lineage"] != "None"}
        names = [name for name in _names() if name in known and _is_complete(_bases(name))]
        path.write_text("".join(f"{name}\t{known[name]}\n" for name in names))

    lines = cached("references/sars-lineages.tsv", make).read_text().splitlines()
    return dict(line.split("\t") for line in lines)


def nanopore_amplicons() -> Path:
    def make(path: Path) -> None:
        run = published(AMPLICONS, ".github/data/nanopore/20200311_1427_X1_FAK72834_a3787181")
        path.write_bytes(b"".join(file.read_bytes() for file in sorted(run.rglob("*.fastq"))))

    return cached("reads/real-amplicons-nanopore.fq", make)


def illumina_amplicons() -> Path:
    def make(path: Path) -> None:
        files = sorted(published(AMPLICONS, ".github/data/fastqs").glob("subsample1_*.fastq.gz"))
        path.write_bytes(b"".join(gzip.decompress(file.read_bytes()) for file in files))

    return cached("reads/real-amplicons-illumina.fq", make)


def _collection(name: str, genomes: Callable[[], Iterable[str]]) -> Path:
    return cached(f"references/{name}.fa", lambda path: _write(path, genomes()))


def _write(path: Path, genomes: Iterable[str]) -> None:
    with path.open("wb") as file:
        for genome in genomes:
            file.write(b">%b\n%b\n" % (genome.encode(), _bases(genome)))


def _names() -> list[str]:
    return sorted(file.stem for file in published(GENOMES, "consensus_sequences").glob("*.fasta"))


def _bases(name: str) -> bytes:
    lines = published(GENOMES, f"consensus_sequences/{name}.fasta").read_bytes().splitlines()
    return b"".join(line for line in lines if not line.startswith(b">")).replace(b"-", b"")


def _is_complete(bases: bytes) -> bool:
    return len(bases) >= LEAST_BASES and len(bases.translate(None, b"ACGTacgt")) <= MOST_AMBIGUOUS


def _shuffled(names: Iterable[str]) -> list[str]:
    order = sorted(names)
    random.Random(1).shuffle(order)
    return order
