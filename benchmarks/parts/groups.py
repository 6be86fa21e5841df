"""Classification beside Kraken 2: right and wrong calls, and speed."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.data import labelled, microbes, named_reads, sars
from benchmarks.data.fasta import read_records
from benchmarks.data.labelled import Labelled
from benchmarks.data.named_reads import Kind, true_group
from benchmarks.data.reads import noisy, one_read
from benchmarks.errors import BenchmarkError
from benchmarks.kraken import Kraken
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite, pfpfm_command

Calls = dict[str, dict[str, str]]  # by program and read
Test = Callable[[str, str], bool]  # of a read's name and its call

SHORT, LONG = Kind(150, 0.003), Kind(3000, 0.05)
# The must and the goal for wrong calls, and those for right ones.
LINEAGE_TARGETS = {
    SHORT: (0.6, 0.1, 0.5, 1),
    Kind(400, 0.01): (1.5, 0.3, 1.5, 3),
    Kind(1200, 0.05): (3, 0.5, 1.5, 5),
}
CONFIDENCES, KRAKEN_CONFIDENCE = {SHORT: 0.5, LONG: 0.25}, 0.05


def run(suite: Suite) -> Iterator[Table]:
    viruses = labelled.with_flat_lineages(sars.five_thousand())
    species, genes = microbes.genomes(), microbes.ribosomal_genes()
    note = "Percent of all reads. A call above the true group is neither right nor wrong."
    yield Table("Lineages, against SARS-5k", note, list(_lineages(suite, viruses)))
    yield Table("Species", note, [*_species(suite, species), *_genes(suite, genes)])

    known = microbes.known_and_left_out()[0]
    works = [
        (f"microbes, {SHORT}", species, named_reads.microbial_reads("known", known, SHORT, 8000)),
        (f"microbes, {LONG}", species, named_reads.microbial_reads("known", known, LONG, 600)),
        ("16S at 1%", genes, named_reads.gene_reads(0.01, 50_000)),
        ("16S at 5%", genes, named_reads.gene_reads(0.05, 50_000)),
        ("SARS-5k, 10,000 bases at 1.5%", viruses, noisy("sars-5k", sars.five_thousand).file(50)),
    ]
    targets = [(4.8, 10), (20, 30), (1.5, 5), (1, 3), (1, 4)]
    rows = [_speed(suite, *work, *each) for work, each in zip(works, targets, strict=True)]
    yield Table("Classification: speed", "One thread, less the start, Mbp/s.", rows)


def _calls(suite: Suite, genomes: Labelled, reads: Path, confidence: float = 0) -> Calls:
    options = "--no-header", "--confidence", str(confidence)
    command = pfpfm_command("classify", reads, suite.labelled_index(genomes), *options, threads=2)
    rows = (line.split("\t") for line in timing.output_of(command).decode().splitlines())
    peer = Kraken(genomes).groups(reads, confidence and KRAKEN_CONFIDENCE)
    calls = {"Kraken 2": peer, "pfpfm": {row[0]: row[2] for row in rows}}
    if peer.keys() != calls["pfpfm"].keys():
        raise BenchmarkError(f"Kraken 2 and pfpfm report different reads of {reads}")
    return calls


def _share(work: str, calls: Calls, test: Test, *targets: float, at_most: bool = False) -> Row:
    shares = {
        program: 100 * sum(test(*call) for call in each.items()) / len(each)
        for program, each in calls.items()
    }
    row: Row = {"work": work, "reads": len(calls["pfpfm"])}
    row |= {program: f"{share:.2f}" for program, share in shares.items()}
    return row | (judge(shares["pfpfm"], *targets, at_most=at_most) if targets else {})


def _lineages(suite: Suite, genomes: Labelled) -> Iterator[Row]:
    others, truth = sars.held_out(1000), sars.lineages()
    for kind, targets in LINEAGE_TARGETS.items():
        calls = _calls(suite, genomes, named_reads.lineage_reads(others, kind, 40_000))
        yield _share(f"{kind}: wrong", calls, _is_wrong_lineage, *targets[:2], at_most=True)
        yield _share("right", calls, lambda read, call: call == true_group(read), *targets[2:])
    calls = _calls(suite, genomes, sars.nanopore_amplicons())
    work = "real reads of March 2020: a later lineage"
    yield _share(work, calls, lambda _, call: sars.came_later(call), 1, 0, at_most=True)
    calls = _calls(suite, genomes, others)
    yield _share("whole genomes: wrong", calls, lambda n, call: call not in (truth[n], "root", "."))
    yield _share("right", calls, lambda name, call: call == truth[name], 96, 98)


def _is_wrong_lineage(read: str, call: str) -> bool:
    return call not in (true_group(read), "root", ".")


def _label(taxon: int | None) -> str:
    return ";".join(microbes.path_of(taxon or 1))


def _is_right(read: str, call: str) -> bool:
    return call == _label(int(true_group(read)))


def _is_wrong(read: str, call: str) -> bool:
    return call not in ("root", ".") and not f"{_label(int(true_group(read)))};".startswith(
        f"{call};"
    )


def _is_right_genus(read: str, call: str) -> bool:
    return f"{call};".startswith(f"{_label(microbes.at_rank(int(true_group(read)), 'genus'))};")


def _species(suite: Suite, genomes: Labelled) -> Iterator[Row]:
    known, left_out = microbes.known_and_left_out()
    species = {_label(genome.species) for genome in known}
    genera = {microbes.at_rank(genome.species, "genus") for genome in known} - {None}
    relatives = [each for each in left_out if microbes.at_rank(each.species, "genus") in genera]

    def is_genus_alone(read: str, call: str) -> bool:
        return call not in species and _is_right_genus(read, call)

    for kind in (SHORT, LONG):
        own = named_reads.microbial_reads("known", known, kind, 200)
        new = named_reads.microbial_reads("relatives", relatives, kind, 1000)
        for confidence in (0, CONFIDENCES[kind]):
            is_judged = bool(confidence) and kind == LONG
            work, calls = (
                f"{kind}, confidence {confidence}",
                _calls(suite, genomes, own, confidence),
            )
            peer = [_is_right(*call) for call in calls["Kraken 2"].items()]
            no_worse = round(100 * sum(peer) / len(peer), 2)
            targets = (99.5, 99.9) * is_judged if confidence else (no_worse,)
            yield _share(f"known species, {work}: wrong", calls, _is_wrong)
            yield _share("right", calls, _is_right, *targets)
            calls = _calls(suite, genomes, new, confidence)
            work, targets = "new species of a known genus: a wrong species", (15, 5) * is_judged
            yield _share(work, calls, lambda _, call: call in species, *targets, at_most=True)
            yield _share("the right genus", calls, is_genus_alone, *(40, 65) * is_judged)


def _genes(suite: Suite, genomes: Labelled) -> Iterator[Row]:
    for error_rate, targets in ((0.01, (97, 99)), (0.05, (92, 96))):
        calls = _calls(suite, genomes, named_reads.gene_reads(error_rate, 10_000))
        yield _share(f"16S genes at {error_rate:.0%}: wrong", calls, _is_wrong)
        yield _share("right", calls, _is_right, *targets)


def _speed(suite: Suite, name: str, genomes: Labelled, reads: Path, *targets: float) -> Row:
    index = preload(suite.labelled_index(genomes))
    commands: dict[str, Callable[[Path], timing.Command]] = {
        "Kraken 2": Kraken(genomes).command,
        "pfpfm": lambda file: pfpfm_command("classify", file, index),
    }
    contestants = {
        tool: partial(timing.run_less_start, command(preload(reads)), command(one_read()))
        for tool, command in commands.items()
    }
    usages = timing.alternate(contestants, suite.rounds)
    megabases = sum(len(bases) for _, bases in read_records(reads)) / 1e6
    speeds = {tool: megabases / usage.seconds for tool, usage in usages.items()}
    ratio = speeds["pfpfm"] / speeds["Kraken 2"]
    row: Row = {"reads": name, **speeds, "ratio": ratio}
    return row | spread(usages.values()) | judge(ratio, *targets)
