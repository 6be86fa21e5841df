import itertools
import random

import numpy as np
import pytest

import pfpfm
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W
from pfpfm._jobs.tune import experiment
from pfpfm._jobs.tune.experiment import Timing, Trial, recommend
from pfpfm._jobs.tune.sample import PatternSource, sample_reference
from pfpfm._search.searcher import Searcher

GENOME = "".join(random.Random(2).choices("ACGT", k=100_000))
ONE_SETTING = ["-w", "6", "-p", "16"]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(experiment, "_BATCH_BASES", 20_000)


@pytest.fixture
def reference(tmp_path):
    def write(*sequences):
        path = tmp_path / "ref.fa"
        path.write_text("".join(f">r{n}\n{bases}\n" for n, bases in enumerate(sequences)))
        return path

    return write


def test_table_plot_and_recommendation(reference, tmp_path, run):
    path, plot = reference(GENOME), tmp_path / "maps.svg"
    output = run("tune", path, "-w", "6,4", "-p", "8,64", "--plot", plot)
    assert output.status == 0
    header, *lines = (line.split("\t") for line in output.out.decode().splitlines())
    rows = [dict(zip(header, line, strict=True)) for line in lines]
    assert [(int(row["#w"]), int(row["p"]), int(row["length"])) for row in rows] == list(
        itertools.product((4, 6), (8, 64), (125, 250, 500, 1000))
    )
    for row, method in itertools.product(rows, ("phrases", "auto")):
        speedup = float(row["chars_us"]) / float(row[f"{method}_us"])
        assert float(row[f"{method}_speedup"]) == pytest.approx(speedup, rel=0.05, abs=0.01)
    size = sum(pfpfm.Index.build(path, w=4, p=8)._searcher.section_sizes().values())
    assert float(rows[0]["bytes_per_base"]) == pytest.approx(size / len(GENOME), abs=0.01)
    ((w, p),) = {(row["#w"], row["p"]) for row in rows if row["recommended"] == "yes"}
    assert f"all 100,000 bases; recommended: -w {w} -p {p} " in output.err
    assert f"framed: -w {w} -p {p}" in plot.read_text()
    assert {file.name for file in tmp_path.iterdir()} == {"ref.fa", "maps.svg"}


def test_a_large_reference_is_sampled(reference, run):
    options = ["--sample-size", "32k", "--lengths", "50", "--no-header"]
    output = run("tune", reference(GENOME), *ONE_SETTING, *options)
    assert output.status == 0
    assert output.out.decode().startswith("6\t16\t50\t")
    assert "a sample of 3" in output.err


def test_lengths_that_no_record_holds_are_left_out(reference, run):
    output = run("tune", reference(GENOME[:300], GENOME[300:550]), *ONE_SETTING)
    assert output.status == 0
    assert [line.split("\t")[2] for line in output.out.decode().splitlines()] == [
        "length",
        "125",
        "250",
    ]
    assert "has 300 bases, so longer patterns are left out" in output.err


@pytest.mark.parametrize(
    ("sequence", "message"), [("ACGT" * 10, "choose shorter --lengths"), ("NN", "nothing to index")]
)
def test_an_unfit_reference_leaves_no_output(reference, tmp_path, run, sequence, message):
    run("tune", reference(sequence), "-o", tmp_path / "table.tsv").refused(message)
    assert not (tmp_path / "table.tsv").exists()


@pytest.mark.parametrize("option", ["-w=8,13", "-p=8,", "--lengths=0", "--sample-size=30"])
def test_a_wrong_value_is_a_wrong_call(run, option):
    result = run("tune", "ref.fa", option)
    assert result.status == 2
    assert f"argument {option.split('=')[0]}:" in result.err


def test_methods_that_disagree_are_not_reported(reference, monkeypatch, run):
    count = Searcher.count
    monkeypatch.setattr(
        Searcher, "count", lambda self, spans, method: count(self, spans) + (method == "phrases")
    )
    run("tune", reference(GENOME), *ONE_SETTING).refused("different counts")


def test_a_small_reference_is_its_own_sample(reference):
    sample = sample_reference([reference(GENOME[:900].lower(), "", "ACGURA")], 1000)
    assert sample == (f"{GENOME[:900]}NNACGTNA".encode(), True)


def test_a_sample_is_true_sequence_from_all_over_the_reference(reference):
    path = reference("N" * 200_000 + GENOME)
    sample = sample_reference([path], 16_000)
    assert not sample.is_whole
    assert sample == sample_reference([path], 16_000)
    stretches = sample.text.decode().replace("N", " ").split()
    assert 15_000 <= sum(map(len, stretches)) <= 16_000
    assert {GENOME.index(stretch) // 25_000 for stretch in stretches} == {0, 1, 2, 3}


def test_patterns_come_from_every_place_that_is_free_of_n():
    source = PatternSource(b"ACGTNNGGNCATN")
    assert source.longest == 4
    assert set(source.patterns(np.random.default_rng(0), 100, 3)) == {b"ACG", b"CGT", b"CAT"}


@pytest.mark.parametrize(
    ("microseconds", "expected"), [(1.05, (DEFAULT_W, DEFAULT_P)), (1.2, (5, 9))]
)
def test_the_default_yields_to_clearly_more_speed_a_byte(microseconds, expected):
    trials = [
        Trial(5, 3, 6.0, {125: Timing(10, 5, 0.8)}),
        Trial(5, 9, 3.0, {125: Timing(10, 5, 1.0)}),
        Trial(5, 99, 2.0, {125: Timing(10, 5, 2.0)}),
        Trial(DEFAULT_W, DEFAULT_P, 3.0, {125: Timing(10, 5, microseconds)}),
    ]
    assert recommend(trials)[:2] == expected
