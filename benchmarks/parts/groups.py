"""Classification beside Kraken 2, counts by group, and what groups add to an index."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.cache import preload
from benchmarks.data import labelled, sars
from benchmarks.data.fasta import read_records
from benchmarks.data.labelled import Labelled
from benchmarks.data.reads import ReadSet, noisy
from benchmarks.errors import BenchmarkError
from benchmarks.kraken import Kraken
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite, pfpfm_command

HELD_OUT_GENOMES = 1000
BACTERIAL_MEGABASES, VIRAL_MEGABASES = 100, 50


def run(suite: Suite) -> Iterator[Table]:
    bacteria, viruses = labelled.bacteria(), labelled.with_lineages(sars.five_thousand())
    bacterial_reads = labelled.bacterial_reads(BACTERIAL_MEGABASES)
    note = "Percent. A wrong strain is any but the read's own; an ancestor of its own is not wrong."
    rows = [_lineages(suite, viruses), *_strains(suite, bacteria, bacterial_reads)]
    yield Table("Classification beside Kraken 2: accuracy", note, rows)

    long_reads = noisy("sars-5k", sars.five_thousand).file(VIRAL_MEGABASES)
    amplicons = ReadSet("sars-5k-1200bp-noisy", sars.five_thousand, 1200, 0.015)
    rows = [
        _speed(suite, "bacteria, noisy", bacteria, bacterial_reads),
        _speed(suite, "SARS-5k, noisy", viruses, long_reads),
        _speed(suite, "SARS-5k, noisy, 1.2 kbp", viruses, amplicons.file(VIRAL_MEGABASES)),
    ]
    for row, targets in zip(rows, [(4, 10), (1, 4), (1, 4)], strict=True):
        row |= judge(float(row["ratio"] or 0), *targets)
    yield Table("Classification beside Kraken 2: speed", "One thread, whole process, Mbp/s.", rows)

    genomes = labelled.with_lineages(sars.labelled())
    note = "20,181 genomes in 218 lineages. The count is one thread, whole process."
    yield Table("Groups in SARS-labelled", note, [_primers(suite, genomes), _size(suite, genomes)])


def _index(suite: Suite, genomes: Labelled) -> Path:
    path = suite.folder / f"{genomes.reference.stem}-groups.idx"
    if not path.exists():
        options = ("--groups", genomes.table, "-o", path)
        timing.run(pfpfm_command("index", genomes.reference, *options, threads=2), cores=2)
    return path


def _verdicts(suite: Suite, genomes: Labelled, reads: Path) -> dict[str, dict[str, str]]:
    command = pfpfm_command("classify", reads, _index(suite, genomes), "--no-header", threads=2)
    rows = (line.split("\t") for line in timing.output_of(command).decode().splitlines())
    verdicts = {"Kraken 2": Kraken(genomes).groups(reads), "pfpfm": {r[0]: r[2] for r in rows}}
    if verdicts["Kraken 2"].keys() != verdicts["pfpfm"].keys():
        raise BenchmarkError(f"Kraken 2 and pfpfm report different reads of {reads}")
    return verdicts


def _accuracy(work: str, hits: dict[str, list[bool]], *targets: float, at_most: bool) -> Row:
    shares = {tool: 100 * sum(each) / len(each) for tool, each in hits.items()}
    row: Row = {"work": work, "number": len(hits["pfpfm"])}
    row |= {tool: f"{share:.2f}" for tool, share in shares.items()}
    return row | judge(shares["pfpfm"], *targets, at_most=at_most)


def _lineages(suite: Suite, genomes: Labelled) -> Row:
    truth = labelled.lineage_paths()
    hits = {
        tool: [group == truth[genome] for genome, group in groups.items()]
        for tool, groups in _verdicts(suite, genomes, sars.held_out(HELD_OUT_GENOMES)).items()
    }
    return _accuracy("other genomes against SARS-5k: their lineage", hits, 94, 98, at_most=False)


def _strains(suite: Suite, genomes: Labelled, reads: Path) -> list[Row]:
    right_species, wrong_strain = {}, {}
    for tool, groups in _verdicts(suite, genomes, reads).items():
        pairs = [(read.partition("/")[0], group) for read, group in groups.items()]
        right_species[tool] = [own.split(";")[0] == given.split(";")[0] for own, given in pairs]
        wrong_strain[tool] = [";" in given and given != own for own, given in pairs]
    return [
        _accuracy("noisy reads of the bacteria: right species", right_species, 99.9, at_most=False),
        _accuracy("the same: a wrong strain", wrong_strain, 1, at_most=True),
    ]


def _speed(suite: Suite, name: str, genomes: Labelled, reads: Path) -> Row:
    commands = {
        "Kraken 2": Kraken(genomes).command(preload(reads)),
        "pfpfm": pfpfm_command("classify", reads, preload(_index(suite, genomes))),
    }
    contestants = {tool: partial(timing.run, command) for tool, command in commands.items()}
    megabases = sum(len(bases) for _, bases in read_records(reads)) / 1e6
    speeds = {
        tool: megabases / usage.seconds
        for tool, usage in timing.alternate(contestants, suite.rounds).items()
    }
    return {"reads": name, **speeds, "ratio": speeds["pfpfm"] / speeds["Kraken 2"]}


def _primers(suite: Suite, genomes: Labelled) -> Row:
    scheme, reference = labelled.artic_scheme()
    command = pfpfm_command("count", reference, _index(suite, genomes), "--regions", scheme)
    totals: list[dict[bytes, int]] = [{}, {}]
    for sums, options in zip(totals, ([], ["--by-group"]), strict=True):
        for line in timing.output_of([*command, "--no-header", *options]).splitlines():
            primer, _, _, count = line.split(b"\t")[:4]
            sums[primer] = sums.get(primer, 0) + int(count)
    if totals[0] != totals[1]:
        raise BenchmarkError("the primers' counts by group do not add up to their counts")
    contestants = {"count": partial(timing.run, [*command, "--by-group"])}
    seconds = timing.alternate(contestants, suite.rounds)["count"].seconds
    work = f"{len(totals[0])} primers by lineage, s"
    return {"work": work, "pfpfm": seconds, **judge(seconds, 2, 0.3, at_most=True)}


def _size(suite: Suite, genomes: Labelled) -> Row:
    files = _index(suite, genomes), suite.index_file(genomes.reference)
    grouped, bare = (file.stat().st_size / 1e6 for file in files)
    work = f"index with groups ({grouped:.1f} MB), times without ({bare:.1f} MB)"
    return {"work": work, "pfpfm": grouped / bare, **judge(grouped / bare, 2, 1.25, at_most=True)}
