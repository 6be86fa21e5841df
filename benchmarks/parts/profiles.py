"""pfpfm-profile on mixtures of known make-up and on real reads, and its cost beside classify."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.data import labelled, microbes, named_reads, sars
from benchmarks.data.named_reads import NEW, Kind, true_shares
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite, pfpfm_command

MIXTURES = 16
UNEXPLAINED = "unexplained"
# The reads of a mixture, and the must and the goal for the misplaced share.
LINEAGE_READS = {Kind(150, 0.003): (20_000, 0.08, 0.02), Kind(400, 0.05): (8_000, 0.15, 0.04)}
MICROBIAL_READS = {Kind(150, 0.003): 100_000, Kind(3000, 0.05): 10_000}
MOCK_GENERA = """Bacillus Enterococcus Escherichia Limosilactobacillus Listeria Pseudomonas
    Salmonella Staphylococcus"""


def run(suite: Suite) -> Iterator[Table]:
    viruses = suite.labelled_index(labelled.with_flat_lineages(sars.five_thousand()))
    species, genes = map(suite.labelled_index, (microbes.genomes(), microbes.ribosomal_genes()))
    note = (
        f"Means of {MIXTURES} mixtures. Misplaced is half the summed differences from the true "
        "shares. False rows name no group that is there."
    )
    yield Table("Profiles of mixtures", note, [*_lineages(viruses), *_microbes(species)])
    yield Table("Profiles of real reads", "", list(_real_reads(viruses, genes)))
    others, short = sars.held_out(1000), Kind(150, 0.003)
    lineages = partial(named_reads.lineage_mixture, others, short, most_genomes=20, seed=0)
    microbial = partial(named_reads.microbial_mixture, short, seed=0)
    rows = [
        *_cost(suite, "four lineages", viruses, lineages, 200_000),
        *_cost(suite, "microbes", species, microbial, 200_000),
        *_cost(suite, "16S at 5%", genes, partial(named_reads.gene_reads, 0.05), 5_000),
    ]
    yield Table("The cost of a profile", "One thread, whole process.", rows)


def profile(reads: Path, index: Path) -> dict[str, float]:
    lines = timing.output_of(pfpfm_command("profile", reads, index, "--no-header", threads=2))
    rows = (line.split("\t") for line in lines.decode().splitlines())
    return {row[0]: float(row[1]) / 100 for row in rows}


def errors(estimate: Mapping[str, float], truth: Mapping[str, float]) -> tuple[float, int, int]:
    """Return the misplaced share, the false rows and the missed groups.

    A row of several names is shared equally among them.
    """
    shares: defaultdict[str, float] = defaultdict(float)
    for row, share in estimate.items():
        for name in row.split("|"):
            shares[name] += share / len(row.split("|"))
    misplaced = sum(abs(shares.get(name, 0) - truth.get(name, 0)) for name in {*shares, *truth}) / 2
    false = sum(truth.keys().isdisjoint(row.split("|")) for row in estimate if row != UNEXPLAINED)
    return misplaced, false, len(truth.keys() - shares.keys())


def _means(work: str, results: list[tuple[float, int, int]], *targets: float) -> Row:
    misplaced, false, missed = map(statistics.fmean, zip(*results, strict=True))
    row: Row = {"work": work, "false rows": false, "missed": missed, "misplaced": misplaced}
    return row | judge(misplaced, *targets, at_most=True)


def _lineages(index: Path) -> Iterator[Row]:
    for kind, (count, *targets) in LINEAGE_READS.items():
        for genomes, words in ((20, "up to 20 genomes"), (1, "one genome")):
            mixture = partial(
                named_reads.lineage_mixture, sars.held_out(1000), kind, count, genomes
            )
            files = map(mixture, range(MIXTURES))
            results = [errors(profile(file, index), true_shares(file)) for file in files]
            yield _means(f"four lineages of {words}, {kind}", results, *targets)


def _microbes(index: Path) -> Iterator[Row]:
    for kind, count in MICROBIAL_READS.items():
        results = []
        for file in map(partial(named_reads.microbial_mixture, kind, count), range(MIXTURES)):
            truth = {
                UNEXPLAINED if group == NEW else ";".join(microbes.path_of(int(group))): share
                for group, share in true_shares(file).items()
            }
            results.append(errors(profile(file, index), truth))
        yield _means(f"20 microbes and 5 of new genera, {kind}", results, 0.02, 0.005)


def _real_reads(viruses: Path, genes: Path) -> Iterator[Row]:
    shares = profile(sars.nanopore_amplicons(), viruses)
    later = 100 * sum(share for row, share in shares.items() if sars.came_later(row))
    work = "March 2020: percent given to later lineages"
    yield {"work": work, "pfpfm": later, **judge(later, 1, 0, at_most=True)}
    rows = profile(microbes.real_ribosomal_reads(), genes).keys() - {UNEXPLAINED}
    work = "16S reads of a mock community: rows"
    yield {"work": work, "pfpfm": len(rows), **judge(len(rows), 20, 10, at_most=True)}
    found = len({name for row in rows for name in row.split(";")} & set(MOCK_GENERA.split()))
    yield {"work": "its eight genera among them", "pfpfm": found, **judge(found, 8)}


def _cost(
    suite: Suite, name: str, index: Path, reads: Callable[[int], Path], count: int
) -> Iterator[Row]:
    runs = {"classify": ("classify", reads(count)), "profile": ("profile", reads(count))}
    runs["tenfold"] = "profile", reads(10 * count)
    commands = {key: partial(timing.run, pfpfm_command(*each, index)) for key, each in runs.items()}
    usages = timing.alternate(commands, suite.rounds)
    time = usages["profile"].seconds / usages["classify"].seconds
    memory = usages["tenfold"].peak_bytes / usages["profile"].peak_bytes
    row: Row = {"work": f"{name}: time, times classify", "ratio": time}
    yield row | spread(usages.values()) | judge(time, 2, 1.2, at_most=True)
    row = {"work": "memory at ten times the reads", "ratio": memory}
    yield row | judge(memory, 1.5, 1.1, at_most=True)
