"""count and seed --by-group, count --iupac, classify, filter --group and the xg tag."""

import io
import json
import random
from collections import Counter
from typing import NamedTuple

import genomes
import group_oracle
import oracle
import pysam
import pytest

import pfpfm

LABELS = {
    "k12": "Bacteria;Escherichia;K-12",
    "k12b": "Bacteria;Escherichia;K-12",
    "o157": "Bacteria;Escherichia;O157",
    "other": "Bacteria;Escherichia",
    "chr": "human",
    "virus": "Viruses;phage $x$ é;O157",
}
GENOMES = Counter(LABELS.values())


class Sample(NamedTuple):
    records: list
    index: str
    reads: list  # which pair up in order

    def verdict(self, *mates):
        scores = group_oracle.likelihoods(self.records, LABELS, GENOMES, mates)
        return (group_oracle.likeliest(scores, GENOMES) or ".", *self.covers(*mates)[1:])

    def covers(self, *mates):
        group, *scores = group_oracle.classify(self.records, LABELS, mates)
        return (group or ".", *scores)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    rng = random.Random(11)
    coli, host, shared = (genomes.bases(rng, length) for length in (300, 200, 100))
    sequences = [genomes.mutate(rng, coli, 0.01) for _ in range(4)]
    sequences += [host + shared + "A" * 60, shared + genomes.bases(rng, 200)]
    records = list(zip(LABELS, sequences, strict=True))
    path = tmp_path_factory.mktemp("groups") / "groups.idx"
    pfpfm.Index.build(records, groups=LABELS).save(path)
    foreign, virus = genomes.bases(rng, 70), sequences[5]
    reads = [
        shared,
        shared[10:],
        foreign,
        "A" * 50,
        host[:60],
        virus[120:],
        host[:80],
        virus[130:210],
    ]
    reads += [foreign, host[50:], shared, host[150:] + shared[:40]]
    for _ in range(24):
        start = rng.randrange(220)
        reads.append(genomes.mutate(rng, rng.choice(sequences)[start : start + 90], 0.01))
    return Sample(records, path, reads)


def fastq(reads, name="r{}".format):
    return "".join(f"@{name(n)}\n{read}\n+\n{'I' * len(read)}\n" for n, read in enumerate(reads))


def pair_name(number):
    return f"p{number // 2}/{number % 2 + 1}"


def sam(reads, scattered):
    lines = [
        f"p{n // 2}\t{(77, 141)[n % 2]}\t*\t0\t0\t*\t*\t0\t0\t{read}\t*\n"
        for n, read in enumerate(reads)
    ]
    if scattered:
        return "@HD\tVN:1.6\tSO:coordinate\n" + "".join(lines[::2] + lines[1::2])
    lines.insert(1, "p0\t2125\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\n")
    return "@HD\tVN:1.6\tSO:queryname\n" + "".join(lines)


def rows(result):
    """The table's rows, with its text read as UTF-8."""
    return [
        tuple(cell.encode("latin-1").decode() if isinstance(cell, str) else cell for cell in row)
        for row in result.rows
    ]


def group_rows(sample, name, read, start, end):
    counts = group_oracle.count_by_group(sample.records, LABELS, read[start:end])
    sizes = Counter(LABELS.values())
    found = [(name, start, end, n, group, sizes[group]) for group, n in sorted(counts.items())]
    return found or [(name, start, end, 0, ".", 0)]


def test_count_by_group(sample, run, write, threads):
    reads = [read[:length] for read in sample.reads for length in (5, 40)]
    result = run("count", write(fastq(reads)), sample.index, "--by-group", *threads)
    assert result.out.startswith(b"#read\tstart\tend\tcount\tgroup\trecords\n")
    expected = [group_rows(sample, f"r{n}", read, 0, len(read)) for n, read in enumerate(reads)]
    assert rows(result) == [row for some in expected for row in some]


def test_windows_and_seeds_by_group(sample, run, write, threads):
    reads = write(fastq(sample.reads))
    windows, seeds = [], []
    for number, read in enumerate(sample.reads):
        for start in range(0, len(read) - 29, 30):
            windows += group_rows(sample, f"r{number}", read, start, start + 30)
        for start, end, _ in oracle.seeds(sample.records, read):
            seeds += group_rows(sample, f"r{number}", read, start, end)
    assert (
        rows(run("count", reads, sample.index, "--by-group", "--window", 30, *threads)) == windows
    )
    assert rows(run("seed", reads, sample.index, "--by-group", *threads)) == seeds


def test_iupac(sample, run, write):
    site = sample.records[4][1][20:44]
    code = next(code for code, bases in group_oracle.CODES.items() if site[5] in bases)
    primers = write(f">plain\n{site}\n>mixed\n{site[:5]}{code}{site[6:20]}I{site[21:]}\n")
    plain = run("count", primers, sample.index)
    assert [row[3] for row in plain.rows] == [1, 0]
    assert "'mixed'" in plain.err
    assert "--iupac" in plain.err
    located = run("count", primers, sample.index, "--iupac", "--positions", 3, "-q")
    assert ([row[3:] for row in located.rows], located.err) == ([(1, "chr:+:20")] * 2, "")
    by_group = run("count", primers, sample.index, "--iupac", "--by-group")
    assert [row[3:] for row in by_group.rows] == [(1, "human", 1)] * 2


def test_uncalled_bases_in_reads_bring_no_warning(sample, run, write):
    assert run("count", write(fastq(["ACGTNACGT"])), sample.index, "-q").err == ""


def test_too_many_expansions_are_refused(sample, run, write):
    within = run("count", write(f">ten\n{'N' * 10}\n"), sample.index, "--iupac")
    pieces = [piece for _, bases in sample.records for piece in bases.split("N")]
    assert within.rows[0][3] == 2 * sum(max(len(piece) - 9, 0) for piece in pieces)
    result = run("count", write(f">fine\nACGT\n>vague\nR{'N' * 10}\n"), sample.index, "--iupac")
    result.refused("'vague'", "1,048,576")
    with pytest.raises(pfpfm.InputError, match="1,048,576"):
        pfpfm.Index.open(sample.index).count_many(["N" * 100], iupac=True)


def test_classify(sample, run, write, threads):
    result = run("classify", write(fastq(sample.reads)), sample.index, *threads)
    assert result.out.startswith(b"#read\tlength\tgroup\tcovered\trunner_up\n")
    expected = [(f"r{n}", len(read), *sample.verdict(read)) for n, read in enumerate(sample.reads)]
    assert rows(result) == expected
    assert {"root", ".", "human", "Bacteria;Escherichia"} <= {row[2] for row in expected}
    released = run("classify", write(fastq(sample.reads)), sample.index, "--rule", "covered")
    assert [row[2:] for row in rows(released)] == list(map(sample.covers, sample.reads))


@pytest.fixture(scope="module")
def pair_rows(sample):
    pairs = zip(sample.reads[::2], sample.reads[1::2], strict=True)
    return [(f"p{n}", len("".join(pair)), *sample.verdict(*pair)) for n, pair in enumerate(pairs)]


def test_classify_pairs(sample, pair_rows, run, write, threads):
    firsts, seconds = (
        write(fastq(sample.reads[mate::2], f"p{{}}/{mate + 1}".format)) for mate in (0, 1)
    )
    for reads, *options in [
        (firsts, "--mate", seconds),
        (write(fastq(sample.reads, pair_name)), "--interleaved"),
        (write(sam(sample.reads, scattered=False)),),
    ]:
        assert rows(run("classify", reads, sample.index, *options, *threads)) == pair_rows


def test_mates_that_lie_apart_are_classified_alone(sample, run, write):
    result = run("classify", write(sam(sample.reads, scattered=True)), sample.index)
    assert "samtools collate" in result.err
    expected = {pair_name(n): sample.verdict(read) for n, read in enumerate(sample.reads)}
    assert {row[0]: row[2:] for row in rows(result)} == expected


def test_the_report(sample, write, tmp_path):
    chromosome, virus = sample.records[4][1], sample.records[5][1]
    reads = [chromosome[:90]] * 2 + [virus[150:]] * 3 + sample.reads[:4:2] + ["ACGT"]
    report, totals = io.BytesIO(), tmp_path / "totals.json"
    pfpfm.classify_reads(
        write(fastq(reads)), sample.index, io.BytesIO(), report=report, summary=totals
    )
    assert report.getvalue().decode().splitlines() == [
        " 25.00\t2\t2\tU\t0\tunclassified",
        " 75.00\t6\t1\tR\t1\troot",
        " 37.50\t3\t0\tF\t6\t  Viruses",
        " 37.50\t3\t0\tG\t7\t    phage $x$ é",
        " 37.50\t3\t3\tS\t8\t      O157 (phage $x$ é)",
        " 25.00\t2\t2\tS\t9\t  human",
    ]
    assert json.loads(totals.read_text())["classified_percent"] == 75


@pytest.mark.parametrize(
    ("names", "paths"),
    [
        (["human"], ("human",)),
        (["Escherichia", "K-12"], ("Bacteria;Escherichia",)),
        (["human", "Viruses"], ("human", "Viruses")),
        (["Escherichia;O157"], ("Bacteria;Escherichia;O157",)),
        (["root"], ("root", "human", "Viruses", "Bacteria")),
    ],
)
def test_filter_by_group(names, paths, sample, run, write, threads):
    options = [*(word for name in names for word in ("--group", name)), *threads]
    pairs = zip(sample.reads[::2], sample.reads[1::2], strict=True)
    best = [group_oracle.best_covering(sample.records, LABELS, pair)[0] for pair in pairs]
    expected = {
        f"p{n}" for n, tied in enumerate(best) if tied and all(g.startswith(paths) for g in tied)
    }
    interleaved = write(fastq(sample.reads, pair_name))
    kept = run("filter", interleaved, sample.index, "--interleaved", *options).out.decode()
    assert {line[1:-2] for line in kept.splitlines()[::4]} == expected
    for scattered in (False, True):
        result = run("filter", write(sam(sample.reads, scattered)), sample.index, *options)
        assert {row[0] for row in result.rows if row[0] != "@HD"} == expected


def test_depletion_keeps_what_fits_the_target_as_well(sample, run, write):
    reads = write(fastq(sample.reads[:6]))
    kept = run("filter", reads, sample.index, "--deplete", "--group", "human").out
    assert kept.split()[::4] == [b"@r0", b"@r1", b"@r2", b"@r3", b"@r5"]


@pytest.mark.parametrize("form", [fastq, lambda reads: sam(reads, scattered=True)])
def test_a_match_by_a_chain_is_classified_by_its_short_seeds(form, sample, run, write):
    def broken(bases):
        return "".join("N" if at % 25 == 24 else base for at, base in enumerate(bases))

    host, virus = broken(sample.records[4][1][:200]), broken(sample.records[5][1][100:])
    reads = write(form([host, host, virus, virus]))
    kept = run("filter", reads, sample.index, "--sensitive", "--group", "human").out.decode()
    assert (kept.count(host), kept.count(virus)) == (2, 0)


@pytest.mark.parametrize(
    ("name", "phrase"), [("O157", "give the path"), ("Human", "'human'?"), ("", "no group ''")]
)
def test_unclear_group_names_are_refused(name, phrase, sample, run, write):
    run("filter", write(fastq(["ACGT"])), sample.index, "--group", name).refused(phrase, status=2)


@pytest.mark.parametrize("ending", ["bam", "sam"])
def test_the_xg_tag(ending, sample, run, write, tmp_path):
    once, twice = tmp_path / f"once.{ending}", tmp_path / f"twice.{ending}"
    assert run("tag", write(fastq(sample.reads)), sample.index, "-o", once).status == 0
    assert run("tag", once, sample.index, "-o", twice).status == 0
    with pysam.AlignmentFile(twice, check_sq=False) as file:
        records = file.fetch(until_eof=True)
        tags = [[value for name, value in each.get_tags() if name == "xg"] for each in records]
    assert tags == [[sample.verdict(read)[0].replace("é", "%C3%A9")] for read in sample.reads]


def test_another_programs_xg_tag_is_not_overwritten(sample, lambda_index, run, write):
    reads = write("r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\txg:i:3\n")
    run("tag", reads, sample.index).refused("xg:i", "--tag-prefix")
    assert b"xg:i:3" in run("tag", reads, lambda_index).out


@pytest.mark.parametrize(
    "words", ["count --by-group", "seed --by-group", "classify", "filter --group x"]
)
def test_an_index_without_groups_says_how_to_build_one(words, lambda_index, run, write):
    command, *options = words.split()
    result = run(command, write(""), lambda_index, *options)
    result.refused("pfpfm-index --groups", status=2)
    assert not result.out
