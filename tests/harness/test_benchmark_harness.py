"""The parts of the benchmarks that need no download and no peer."""

import random
import shutil
import sys
from types import SimpleNamespace

import numpy as np
import oracle
import pytest

from benchmarks import __main__ as runner
from benchmarks import timing
from benchmarks.cache import cached
from benchmarks.checks import require_equal, require_mostly_equal
from benchmarks.data.fasta import read_records, reverse_complement, write_fasta
from benchmarks.data.reads import ReadSet
from benchmarks.data.sampling import Sampler
from benchmarks.errors import BenchmarkError
from benchmarks.report import Table, judge, spread
from benchmarks.scan import scan_seeds

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks need Linux")

GENOME = bytes(random.Random(3).choices(b"ACGT", k=600))
RECORDS = [
    ("0", GENOME[:400] + b"N" + GENOME[400:]),
    ("1", reverse_complement(GENOME[100:300]) + b"AC" * 40 + GENOME[150:250]),
]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("PFPFM_BENCH_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def reference(tmp_path):
    write_fasta(tmp_path / "ref.fa", RECORDS)
    return tmp_path / "ref.fa"


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_scan_agrees_with_brute_force(reference):
    records = [(name, bases.decode()) for name, bases in RECORDS]
    reads = [GENOME[350:450], *Sampler(reference).reads(np.random.default_rng(1), 30, 120, 0.02)]
    for read, seeds in zip(reads, scan_seeds(reference, reads), strict=True):
        found = [(start, end, len(places)) for (start, end), places in seeds.items()]
        assert found == oracle.seeds(records, read.decode(), 31, 1)
        for (start, end), places in seeds.items():
            hits = oracle.locate(records, read[start:end].decode())
            assert places == sorted((int(name), strand, at) for name, strand, at in hits)


def test_simulated_reads_have_their_error_rate_and_both_strands(reference):
    reads = ReadSet("test", lambda: reference, 100, 0.01)
    assert reads.file(2).read_bytes().startswith(reads.file(1).read_bytes())
    sequences = [sequence for _, sequence in read_records(reads.file(1))]
    text = b"N".join(bases for _, bases in RECORDS)
    for strand in (sequences[::2], list(map(reverse_complement, sequences[1::2]))):
        assert np.mean([read in text for read in strand]) == pytest.approx(0.99**100, abs=0.03)
    assert {98, 99, 100, 101, 102} <= set(map(len, sequences))


def test_a_file_that_fails_halfway_is_not_cached():
    def fail(path):
        path.write_text("half")
        raise BenchmarkError

    with pytest.raises(BenchmarkError):
        cached("file", fail)
    assert cached("file", lambda path: path.write_text("whole")).read_text() == "whole"
    assert cached("file", fail).read_text() == "whole"


@pytest.mark.caps_memory
def test_peak_memory_is_that_of_the_command_alone():
    ballast = b"x" * 200_000_000
    usage = timing.run([sys.executable, "-S", "-c", "b'x' * 50_000_000"])
    assert 50_000_000 < usage.peak_bytes < len(ballast) / 2


def test_a_failed_command_gives_no_figure():
    with pytest.raises(BenchmarkError, match="exited 1: broken"):
        timing.run([sys.executable, "-c", "raise SystemExit('broken')"])


def test_answers_that_differ_stop_a_benchmark():
    with pytest.raises(BenchmarkError, match="answer 3 is None, not 3"):
        require_equal("rows", [1, 2], [1, 2, 3])
    with pytest.raises(BenchmarkError, match="2 of 4"):
        require_mostly_equal("rows", [1, 2, 3], [1, 2, 4], 0.9)


def test_medians_come_with_their_spread(monkeypatch):
    monkeypatch.setattr(timing, "_stolen_seconds", lambda: 0)
    times = {"steady": iter([2, 2, 2]), "unsteady": iter([5, 3, 4])}
    usages = timing.alternate({k: lambda k=k: timing.Usage(next(times[k])) for k in times}, 3)
    assert usages == {"steady": (2, 0, 0), "unsteady": (4, 0, 0.5)}
    assert spread(usages.values()) == {"spread": "50%"}


@pytest.mark.parametrize(("figure", "status"), [(9, 1), (10, 0)])
def test_a_missed_must_fails_the_run(figure, status, monkeypatch, tmp_path):
    part = SimpleNamespace(run=lambda suite: [Table("Seeds", "", [judge(figure, 10, 30)])])
    monkeypatch.setitem(sys.modules, "benchmarks.parts.seeds", part)
    monkeypatch.setattr(sys, "argv", ["benchmarks", "seeds", "--output", str(tmp_path)])
    monkeypatch.setattr(runner, "compile_bytecode", lambda: None)
    assert runner.main() == status


def test_verdicts():
    assert [judge(value, 10, 30)["reached"] for value in (9, 10, 30)] == ["MISSED", "must", "goal"]
    verdicts = [judge(value, 2, 1, at_most=True)["reached"] for value in (3, 2, 1)]
    assert verdicts == ["MISSED", "must", "goal"]


@pytest.mark.parametrize(
    ("stolen", "chosen"),
    [([0], 0), ([9, 9, 0], 2), ([8, 6, 7, 9, 9], 1)],
    ids=["idle", "idle at the third attempt", "never idle"],
)
def test_disturbed_runs_are_repeated(stolen, chosen, monkeypatch, capsys):
    clock = SimpleNamespace(seconds=0, stolen=0)
    attempts = enumerate(stolen)

    def measure():
        number, lost = next(attempts)
        clock.seconds += 10
        clock.stolen += lost
        return timing.Usage(number)

    monkeypatch.setattr(timing, "time", SimpleNamespace(perf_counter=lambda: clock.seconds))
    monkeypatch.setattr(timing, "_stolen_seconds", lambda: clock.stolen)
    assert timing.alternate({"run": measure}, 1)["run"].seconds == chosen
    assert ("warning" in capsys.readouterr().err) == all(stolen)
