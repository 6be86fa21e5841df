"""pfpfm-profile, on mixtures whose make-up is known, and its fit against plain arithmetic."""

import io
import json
import math
import random
from xml.etree import ElementTree

import genomes
import numpy as np
import pytest

import pfpfm
from pfpfm._search.profiles import read_classes
from pfpfm._search.profiles.candidate_lists import CandidateLists
from pfpfm._search.profiles.mixture import Mixture
from pfpfm._search.profiles.scales import ODDS, STRAY

_RNG = random.Random(21)
ANCESTOR, LONG, SHORT, TWIN, STRANGER = (
    genomes.bases(_RNG, n) for n in (6000, 4000, 1000, 900, 900)
)


def changed(bases, places):
    letters = list(bases)
    for place in places:
        letters[place] = "CGTA"["ACGT".index(letters[place])]
    return "".join(letters)


SEQUENCES = {
    "virus;one": changed(ANCESTOR, range(300, 6000, 700)),
    "virus;two": changed(ANCESTOR, range(500, 6000, 700)),
    "virus;three": changed(ANCESTOR, range(700, 6000, 700)),
    "long": LONG,
    "=short": SHORT,
    "left": TWIN,
    "right": TWIN,
}


def index_of(sequences, **options):
    records = [(f"r{n}", bases) for n, bases in enumerate(sequences.values())]
    groups = {name: group for (name, _), group in zip(records, sequences, strict=True)}
    return pfpfm.Index.build(records, groups=groups, **options)


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    path = tmp_path_factory.mktemp("profiles") / "groups.idx"
    index_of(SEQUENCES).save(path)
    return path


def fasta(*parts, error_rate=0.003):
    """Reads of 100 bases from (sequence, number) pairs."""
    rng, reads = random.Random(1), []
    for bases, count in parts:
        for start in (rng.randrange(len(bases) - 99) for _ in range(count)):
            errors = [place for place in range(100) if rng.random() < error_rate]
            reads.append(changed(bases[start : start + 100], errors))
    rng.shuffle(reads)
    return "".join(f">read{n}x\n{read}\n" for n, read in enumerate(reads))


def shares(result):
    return {row[0]: float(row[1]) for row in result.rows}


MIXED = fasta((SEQUENCES["virus;one"], 1400), (SEQUENCES["virus;two"], 600))


def test_shares_of_bases_and_of_genomes(index, run, write):
    result = run("profile", write(fasta((LONG, 600), (SHORT, 300), (STRANGER, 100))), index)
    assert result.out.startswith(b"#group\tbases_percent\tgenomes_percent\treads\n")
    assert [row[0] for row in result.rows] == ["long", "'=short", "unexplained"]
    numbers = np.array([row[1:] for row in result.rows], float)
    assert numbers[:, :2] == pytest.approx(np.array([[60, 33.3], [30, 66.7], [10, 0]]), abs=0.7)
    assert numbers.sum(axis=0) == pytest.approx([100, 100, 1000])


def test_near_copies_are_told_apart_by_all_reads_together(index, run, write):
    expected = {"virus;one": 70, "virus;two": 30, "unexplained": 0}
    assert shares(run("profile", write(MIXED), index)) == pytest.approx(expected, abs=4)


def test_a_mutation_of_the_sample_does_not_bring_in_a_group_that_has_it(index, run, write):
    reads = fasta((changed(SEQUENCES["virus;one"], [2100]), 3000))
    assert list(shares(run("profile", write(reads), index))) == ["virus;one", "unexplained"]


def test_groups_that_the_reads_cannot_tell_apart_share_a_row(index, run, write):
    reads = write(fasta((TWIN, 60), (ANCESTOR[:290], 40), error_rate=0))
    assert shares(run("profile", reads, index)) == {"left|right": 60, "virus": 40, "unexplained": 0}


def test_a_relative_is_not_named(index, run, write):
    relative = changed(LONG, random.Random(2).sample(range(4000), 280))
    found = shares(run("profile", write(fasta((SHORT, 500), (relative, 500))), index))
    assert found == pytest.approx({"'=short": 50, "unexplained": 50}, abs=1)


def test_one_read_names_nothing_and_small_shares_are_left_out(index, run, write):
    reads = write(fasta((LONG, 189), (SHORT, 10), (TWIN, 1), error_rate=0))
    assert shares(run("profile", reads, index))["unexplained"] == 0.5
    assert shares(run("profile", reads, index, "--min-percent", 6)) == {
        "long": 94.5,
        "unexplained": 5.5,
    }


@pytest.mark.parametrize(
    ("reads", "row"), [("", ("0.000", 0)), (fasta((STRANGER, 3)), ("100.000", 3))]
)
def test_a_sample_without_matches_has_an_empty_profile(reads, row, index, run, write, tmp_path):
    report, plot = tmp_path / "report.txt", tmp_path / "plot.svg"
    result = run("profile", write(reads), index, "--report", report, "--plot", plot)
    assert result.rows == [("unexplained", row[0], "0.000", row[1])]
    assert report.read_text().split("\t")[1] == str(row[1])
    assert "unexplained" in plot.read_text()


@pytest.mark.parametrize("room", [read_classes.ROOM, 4000])
def test_the_result_does_not_depend_on_threads_chunks_or_layout(room, write, monkeypatch):
    def table(threads, **options):
        output = io.BytesIO()
        pfpfm.profile_reads(reads, index_of(SEQUENCES, **options), output, threads=threads)
        return output.getvalue()

    monkeypatch.setattr(read_classes, "ROOM", room)
    reads = write(MIXED)
    whole = table(1, layout="plain")
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_RECORDS", 90)
    assert table(3, layout="runs", w=4, p=7) == whole
    assert float(whole.splitlines()[1].split()[1]) == pytest.approx(70, abs=15)


def test_thinned_classes_keep_to_their_room_and_to_the_totals(monkeypatch):
    monkeypatch.setattr(read_classes, "ROOM", 20_000)
    rng, kept, ones = np.random.default_rng(1), read_classes.ReadClasses(), np.ones(1000, np.int64)
    for first in range(0, 100_000, 1000):
        lists = CandidateLists(np.arange(0, 2001, 2), rng.integers(1 << 20, size=2000))
        kept.add(lists, ones, ones, np.arange(first, first + 1000), [ones] * 4)
    classes = kept.classes()
    assert 500 < len(classes.classes) <= 2000
    assert classes.templates.sum() == pytest.approx(100_000, rel=0.1)


def test_the_report_counts_pairs_as_one(index, run, write, tmp_path):
    reads, report = write(fasta((LONG, 40), error_rate=0)), tmp_path / "report.txt"
    result = run("profile", reads, index, "--mate", reads.with_name("mates"), "--report", report)
    result.refused("mates")
    result = run("profile", reads, index, "--mate", write(reads.read_text()), "--report", report)
    assert result.rows[0] == ("long", "100.000", "100.000", 80)
    assert report.read_text().splitlines()[-1].split()[:4] == ["100.00", "40", "40", "S"]


def test_a_batch_gives_one_table_and_one_plot(index, run, write, tmp_path):
    files = write(fasta((LONG, 30), (SHORT, 10), error_rate=0)), write(fasta((SHORT, 9))), write("")
    names = "-ve control", "_b\x07$x$", "empty"
    sheet = write("sample,fastq_1\n" + "".join(map("{},{}\n".format, names, files)))
    plot, summary = tmp_path / "all.svg", tmp_path / "all.json"
    result = run("profile", "--batch", sheet, index, "--plot", plot, "--summary", summary)
    assert result.out.decode().split("\n")[:-1] == [
        "#group\t'-ve control\t_b\x07$x$\tempty",
        "'=short\t25.000\t100.000\t0.000",
        "long\t75.000\t0.000\t0.000",
        "unexplained\t0.000\t0.000\t0.000",
    ]
    assert ElementTree.parse(plot).getroot().tag.endswith("svg")
    assert [each["groups"] for each in json.loads(summary.read_text())] == [2, 1, 0]
    assert run("profile", "--batch", sheet, index, "-o", tmp_path / "{sample}.tsv").status == 0
    assert (tmp_path / "-ve control.tsv").read_text().splitlines()[1].startswith("long\t75.000")


@pytest.mark.parametrize("seed", range(8))
def test_the_mixture_agrees_with_plain_arithmetic(seed):
    rng = np.random.default_rng(seed)
    steps, is_listed = rng.integers(30, size=(40, 5)), rng.random((40, 5)) < 0.6
    odds, weights = ODDS[steps] * is_listed, rng.integers(1, 50, 40).astype(float)
    entries = (np.arange(5) << 8 | steps)[is_listed]
    lists = CandidateLists(np.append(0, is_listed.sum(axis=1).cumsum()), entries)

    def likelihood(shares):
        return weights @ np.log(odds @ shares + STRAY)

    def best(shares):
        for _ in range(3000):
            shares = shares * (weights / (odds @ shares + STRAY) @ odds)
            shares /= shares.sum()
        return shares

    mixture, fitted = Mixture(lists, weights, ODDS, STRAY, 5), np.full(5, 0.2)
    mixture.fit(fitted)
    assert likelihood(fitted) == pytest.approx(likelihood(best(np.full(5, 0.2))), abs=0.05)
    own = lists.by_group(5)[0]
    cost, _ = mixture.without(0, np.arange(40), fitted, mixture.expected(fitted))
    loss = likelihood(fitted) - likelihood(best(np.array([0, 0.25, 0.25, 0.25, 0.25])))
    assert cost == pytest.approx(loss, abs=0.05)
    assert loss - 0.05 <= mixture.without(0, own, fitted, mixture.expected(fitted))[0] < math.inf
    gains = mixture.exchange_gains(0, fitted[0], own, mixture.chances(fitted))
    for group in range(5):
        moved = fitted + fitted[0] * (np.eye(5)[group] - np.eye(5)[0])
        ratios = (odds @ moved + STRAY) / (odds @ fitted + STRAY)
        assert gains[group] == pytest.approx((weights * np.log(ratios))[own].sum(), abs=1e-4)


def test_one_gene_names_no_species_on_the_lean_of_a_few_of_its_copies(run, write, tmp_path):
    gene, rng = LONG[:1500], random.Random(2)
    sisters = {"genus;a": gene, "genus;b": changed(gene, [700]), "other;c": SHORT}
    index_of(sisters | {"other;d": changed(SHORT, range(40, 1000, 90))}).save(tmp_path / "x.idx")
    reads = [
        changed(bases, rng.sample(range(len(bases)), len(bases) // 16))
        for bases in [gene] * 200 + [sisters["genus;b"]] * 100 + [SHORT] * 100
    ]
    text = "".join(f">read{n}x\n{read}\n" for n, read in enumerate(reads))
    found = shares(run("profile", write(text), tmp_path / "x.idx"))
    assert found.keys() == {"genus", "other;c", "unexplained"}
