"""pfpfm-map and pfpfm-filter --sensitive."""

import io
import json
import random

import pytest
from genomes import bases, mutate
from oracle import reverse_complement

import pfpfm

RNG = random.Random(1)
TWIN = bases(RNG, 500)
GENOME = bases(RNG, 30_000) + TWIN
RECORDS = [("chr:1", GENOME), ("other", TWIN + bases(RNG, 500))]
READS = {
    "exact": GENOME[100:400],
    "foreign": bases(RNG, 400),
    "split": GENOME[9000:9500] + reverse_complement(GENOME[2000:2400]),
    "empty": "",
    "twin": TWIN,
    **{f"noisy{at}": mutate(RNG, GENOME[at : at + 900], 0.08) for at in range(0, 20_000, 999)},
}


def fasta(reads):
    return "".join(f">{name}\n{read}\n" for name, read in reads.items())


def spoiled(read, spacing):
    """No stretch of `spacing` bases is left as it was."""
    letters = list(read)
    letters[::spacing] = ["A" if base != "A" else "C" for base in read[::spacing]]
    return "".join(letters)


@pytest.fixture(scope="module", params=["plain", "runs"])
def index(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("index") / "genome.idx"
    pfpfm.Index.build(RECORDS, layout=request.param).save(path)
    return path


def test_lines_are_the_placements_of_each_read(run, write, index):
    opened, lengths = pfpfm.Index.open(index), {name: len(text) for name, text in RECORDS}
    expected = []
    for name, read in READS.items():
        placements = opened.map(read, secondary=1)
        expected += [
            (
                name,
                len(read),
                *p[:4],
                lengths[p.record],
                *p[4:9],
                f"tp:A:{'SP'[p.primary]}",
                f"cm:i:{p.seeds}",
                f"s1:i:{p.score}",
            )
            for p in placements
        ] or [(name, len(read), 0, 0, "*", "*", 0, 0, 0, 0, 0, 0)]
    reads = write(fasta(READS))
    rows = run("map", reads, index, "--secondary", 1, "--unmapped").rows
    assert [row[:15] for row in rows] == expected
    primary = [row for row in rows if "tp:A:P" in row]
    assert [row[15] for row in primary] == [
        f"s2:i:{0 if row[11] else row[14][5:]}" for row in primary
    ]
    assert run("map", reads, index, "-t", 3).rows == primary
    assert primary[0][:12] == ("exact", 300, 0, 300, "+", "chr:1", 30_500, 100, 400, 300, 300, 60)
    assert [row[4] for row in primary if row[0] == "split"] == ["+", "-"]


def test_reports(run, write, index, tmp_path):
    summary, plot = tmp_path / "summary.json", tmp_path / "plot.svg"
    rows = run("map", write(fasta(READS)), index, "--summary", summary, "--plot", plot).rows
    totals = json.loads(summary.read_text())
    assert totals["matched_reads"] == len(READS) - 2
    assert totals["quality_60_reads"] == len(READS) - 3
    assert (totals["placements"], totals["split_reads"]) == (len(rows), 1)
    assert totals["placed_bases"] == pytest.approx(sum(row[3] - row[2] for row in rows), abs=9)
    assert "Mapping quality" in plot.read_text()


@pytest.mark.parametrize("reads", ["", ">foreign\nACGTTGCA\n"])
def test_a_run_without_placements(run, write, index, tmp_path, reads):
    assert run("map", write(reads), index, "--plot", tmp_path / "plot.png").rows == []


def test_the_python_call(run, write, index):
    reads, output = write(fasta(READS)), io.BytesIO()
    summary = pfpfm.map_reads(reads, index, output, preset="sr", min_length=20, max_count=1)
    assert output.getvalue() == run("map", reads, index, "-xsr", "-l20", "--max-count", 1).out
    assert summary.reads == len(READS)
    with pytest.raises(pfpfm.ParameterError, match="preset"):
        pfpfm.map_reads(reads, index, output, preset="map-ont")


def test_a_forward_only_index_is_refused(run, write, tmp_path):
    pfpfm.Index.build(RECORDS, forward_only=True).save(tmp_path / "forward.idx")
    run("map", write(fasta(READS)), tmp_path / "forward.idx").refused("both strands")


DIVERGED = {
    "exact": GENOME[:100],
    "chained": spoiled(GENOME[1000:1200], 20),
    "reversed": reverse_complement(spoiled(GENOME[1000:1200], 20)),
    "partly": spoiled(GENOME[1000:1080], 20) + bases(RNG, 900),
    "one seed": bases(RNG, 99) + spoiled(GENOME[1000:1026], 25) + bases(RNG, 99),
    "scattered": "N".join(GENOME[at : at + 20] for at in range(0, 29_000, 2000)),
    "out of order": "N".join(GENOME[at : at + 20] for at in range(900, 0, -21)),
    "foreign": bases(RNG, 50_000),
}


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ([], ["exact", "chained", "reversed", "partly"]),
        (["--plot", "{folder}/plot.png"], ["exact", "chained", "reversed", "partly"]),
        (["--min-coverage", 0.5], ["exact", "chained", "reversed"]),
        (["--min-seeds", 8], ["chained", "reversed"]),
        (["-l", 101], ["chained", "reversed"]),
    ],
)
def test_the_sensitive_filter(run, write, index, tmp_path, options, kept):
    def matching(*flags):
        words = [str(word).format(folder=tmp_path) for word in (*options, *flags)]
        lines = run("filter", write(fasta(DIVERGED)), index, *words).out.decode().splitlines()
        return [line[1:] for line in lines[::2]]

    assert matching("--sensitive") == kept
    assert matching() == [name for name in kept if name == "exact"]


def test_a_chain_in_one_mate_keeps_the_pair(run, write, index):
    pairs = {"a/1": bases(RNG, 200), "a/2": DIVERGED["chained"]}
    reads = write(fasta(pairs | {"b/1": bases(RNG, 200), "b/2": bases(RNG, 200)}))
    assert run("filter", reads, index, "--interleaved", "--sensitive").out.decode() == fasta(pairs)


@pytest.mark.parametrize("coverage", [0, 0.3])
def test_chains_count_in_two_passes(run, write, index, coverage):
    mates = [("a", 77, bases(RNG, 200)), ("b", 77, bases(RNG, 200))]
    mates += [("a", 141, DIVERGED["chained"]), ("b", 141, bases(RNG, 200))]
    lines = [f"{name}\t{flag}\t*\t0\t0\t*\t*\t0\t0\t{read}\t*\n" for name, flag, read in mates]
    reads = write("@HD\tVN:1.6\tSO:coordinate\n" + "".join(lines))
    result = run("filter", reads, index, "--sensitive", "--min-coverage", coverage)
    assert result.out.decode().splitlines(keepends=True)[1:] == lines[::2]
