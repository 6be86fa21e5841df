"""pfpfm-count --mismatches beside Sassy: primers in lineages, and guides in a chromosome."""

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import timing
from benchmarks.data import labelled, real, sars
from benchmarks.data.fasta import read_records, reverse_complement, write_fasta
from benchmarks.data.sampling import Sampler
from benchmarks.errors import BenchmarkError
from benchmarks.report import Row, Table, judge, spread
from benchmarks.sassy import sassy_command
from benchmarks.suite import Suite, pfpfm_command

MISMATCHES = 3
_SHARE = 10  # a scan's time follows the genomes and the queries, so Sassy gets a tenth of either
_OPTIONS = "--mismatches", str(MISMATCHES)


def run(suite: Suite) -> Iterator[Table]:
    files = (suite.folder / f"{name}.fa" for name in ("primers", "genomes", "guides", "few-guides"))
    primers, genomes, guides, few_guides = files
    write_fasta(primers, _artic_primers())
    write_fasta(genomes, itertools.islice(read_records(sars.five_thousand()), 0, None, _SHARE))
    drawn = Sampler(real.chrx()).patterns(np.random.default_rng(20), 1000, 20)
    named = [(f"guide{number}", bases) for number, bases in enumerate(drawn)]
    write_fasta(guides, named)
    write_fasta(few_guides, named[::_SHARE])

    rows = [_check(suite, primers, genomes), _check(suite, few_guides, real.chrx())]
    note = (
        "pfpfm has every hit of Sassy's that has no gap, and each of its own is in the genome. "
        "Sassy reports one alignment of a place, which may have a gap instead."
    )
    yield Table("Mismatches: answers", note, rows)

    lineages = suite.labelled_index(labelled.with_flat_lineages(sars.five_thousand()))
    commands = {
        "primers": pfpfm_command("count", primers, lineages, *_OPTIONS, "--by-group"),
        "all genomes": suite.command("count", sars.all_genomes(), primers, *_OPTIONS),
        "guides": suite.command("count", real.chrx(), guides, *_OPTIONS),
        "Sassy, primers": sassy_command(primers, genomes, MISMATCHES),
        "Sassy, guides": sassy_command(few_guides, real.chrx(), MISMATCHES),
    }
    usages = timing.alternate(
        {k: partial(timing.run, c) for k, c in commands.items()}, suite.rounds
    )
    rows = []
    for key, work, targets in (
        ("primers", "218 primers by lineage, SARS-5k", (60, 200)),
        ("guides", "1,000 guides of 20 bases, chrX", (40, 300)),
    ):
        ours, theirs = usages[key], usages[f"Sassy, {key}"]
        ratio = _SHARE * theirs.seconds / ours.seconds
        row: Row = {"work": work, "Sassy": _SHARE * theirs.seconds, "pfpfm": ours.seconds}
        rows.append(row | {"ratio": ratio} | spread([ours, theirs]) | judge(ratio, *targets))
    seconds = usages["all genomes"].seconds
    ratio = seconds / usages["primers"].seconds
    row = {"work": "the primers in SARS-all, over the first row", "pfpfm": seconds, "ratio": ratio}
    rows.append(row | spread([usages["all genomes"]]) | judge(ratio, 3, at_most=True))
    note = "Seconds on one core, whole process. Sassy's are ten times those of a tenth of the work."
    yield Table("Mismatches: speed", note, rows)


def _artic_primers() -> Iterator[tuple[str, bytes]]:
    scheme, reference = labelled.artic_scheme()
    _, genome = next(read_records(reference))
    for _, start, end, name, *_ in map(str.split, scheme.read_text().splitlines()):
        bases = genome[int(start) : int(end)]
        yield name, reverse_complement(bases) if "RIGHT" in name else bases


def _check(suite: Suite, queries: Path, reference: Path) -> Row:
    patterns, texts = dict(read_records(queries)), dict(read_records(reference))
    command = suite.command("count", reference, queries, *_OPTIONS, "--positions", 10**7)
    ours = set()
    for line in timing.output_of(command).decode().splitlines()[1:]:
        query, _, _, _, places, mismatches = line.split("\t")
        for place in places.split(",") * (places != "."):
            record, strand, start = place.rsplit(":", 2)
            site = texts[record][int(start) : int(start) + len(patterns[query])].upper()
            site = reverse_complement(site) if strand == "-" else site
            if sum(a != b for a, b in zip(site, patterns[query], strict=True)) != int(mismatches):
                raise BenchmarkError(f"{query} does not have {mismatches} mismatches at {place}")
            ours.add(f"{query} {record} {strand} {start} {mismatches}")
    hits = timing.output_of(sassy_command(queries, reference, MISMATCHES)).decode().splitlines()
    if missed := set(hits) - ours or not hits:
        raise BenchmarkError(f"{queries.stem}: pfpfm lacks hits of Sassy's: {missed}"[:500])
    return {"queries": queries.stem, "Sassy's hits without a gap": len(hits), "pfpfm's": len(ours)}
