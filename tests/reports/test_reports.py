"""--summary and --plot."""

import json

import pytest
from sequence_files import GENOME, READ_COMMANDS, fastq

READS = [("whole", GENOME[:100]), ("part", GENOME[500:540] + "N" * 20), ("none", "N" * 40)]
SEEDED = {"seeds": 2, "covered_bases": 140, "covered_percent": 70.0}
TWO_MATCH = {"matched_reads": 2, "matched_percent": 66.6667, "matched_bases": 160}
EXPECTED = {
    "count": {"matched_reads": 1, "matched_percent": 33.3333, "matched_bases": 100},
    "count --window 40": {**TWO_MATCH, "windows": 4, "matched_windows": 3},
    "seed": {**TWO_MATCH, **SEEDED},
    "tag": {**TWO_MATCH, **SEEDED},
    "filter --deplete": {
        **TWO_MATCH,
        "kept_reads": 1,
        "rejected_reads": 2,
        "kept_bases": 40,
        "rejected_bases": 160,
    },
}


@pytest.mark.parametrize("call", EXPECTED)
def test_summaries(run, write, lambda_index, threads, tmp_path, call):
    command, *options = call.split()
    metrics = {"reads": 3, "bases": 200, **EXPECTED[call]}
    if command != "count":
        metrics |= {"short_reads": 0, "short_records": 0}
    arguments = command, write(fastq(READS), "my.run.fq"), lambda_index, *options, *threads

    def summary(name, *more):
        assert run(*arguments, "--summary", tmp_path / name, *more).status == 0
        return (tmp_path / name).read_text()

    assert json.loads(summary("s.json")) == {"sample": "my.run", "command": command, **metrics}
    assert [line.split("\t") for line in summary("s.tsv", "--sample", "a\tb").splitlines()] == [
        ["sample", *metrics],
        ["a b", *map(str, metrics.values())],
    ]
    section = json.loads(summary("s_mqc.json"))
    assert (section["id"], section["plot_type"]) == (f"pfpfm_{command}", "table")
    assert section["data"] == {"my.run": metrics}


@pytest.mark.parametrize(
    ("command", "reads", "ending", "magic"),
    [
        ("count", READS, "png", b"\x89PNG"),
        ("seed", READS, "pdf", b"%PDF"),
        ("tag", [], "svg", b"<?xml"),
    ],
)
def test_plot_formats(run, write, lambda_index, tmp_path, command, reads, ending, magic):
    plot = tmp_path / f"plot.{ending}"
    options = "--plot", plot, "--sample", r"$\oops$ 试样", "-q"
    result = run(command, write(fastq(reads)), lambda_index, *options)
    assert (result.status, result.err) == (0, "")
    assert plot.read_bytes().startswith(magic)


def test_the_plot_shows_each_read(run, write, lambda_index, tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(
        "pfpfm._reports.plot.rendered", lambda figure, *_: figures.append(figure) or b""
    )
    run("filter", write(fastq(READS)), lambda_index, "--plot", tmp_path / "x.png")
    coverage, longest = (
        [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in axes.patches if bar.get_height()]
        for axes in figures[0].axes
    )
    assert len(coverage) == len(longest) == 3
    assert coverage[0][0] <= 40 / 60 < coverage[0][1]
    assert coverage[1][1] == pytest.approx(1)
    for (low, high), length in zip(longest, (40, 100), strict=False):
        assert 10**low - 1e-6 <= length < 10**high


@pytest.mark.parametrize("command", READ_COMMANDS)
def test_plot_without_matplotlib(run, write, lambda_index, tmp_path, monkeypatch, command):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    result = run(command, write(""), lambda_index, "--plot", tmp_path / "x.png")
    result.refused("matplotlib", status=2)
