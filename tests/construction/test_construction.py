"""What a build promises apart from right answers."""

import random
import re
import subprocess
import sys
import threading

import genomes
import numpy as np
import oracle
import pytest

import pfpfm
from pfpfm import Index
from pfpfm._base import machine
from pfpfm._base.pages import allocate
from pfpfm._build.suffix_array import sort_suffixes


@pytest.mark.parametrize("seed", range(30))
def test_suffix_sorter(seed):
    rng = random.Random(seed)
    alphabet = rng.choice([1, 2, 3, 50])
    unit = rng.choices(range(alphabet), k=rng.choice([1, 3, 30, 300]))
    symbols = unit * rng.randint(1, 9) + unit[: rng.randrange(3)]
    text = np.array(symbols, np.uint32)
    expected = sorted(range(len(symbols)), key=lambda start: symbols[start:])
    assert sort_suffixes(text, alphabet, allocate).tolist() == expected
    assert text.tolist() == symbols


@pytest.mark.parametrize("seed", range(10))
def test_file_is_the_same_however_it_was_built(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    records = genomes.reference(rng, parts=30)
    files = set()
    for threads, simd, tuning in [
        (1, "auto", {}),
        (2, "none", {"items_per_pass": 500, "prefix_bases": 5}),
        (5, "auto", {"longest_short_phrase": 20}),
    ]:
        monkeypatch.setenv("PFPFM_SIMD", simd)
        genomes.build(records, threads, w=4, p=8, **tuning).save(tmp_path / "ref.idx")
        files.add((tmp_path / "ref.idx").read_bytes())
    assert len(files) == 1


@pytest.mark.parametrize("unit", ["A", "AC", "AATGG", "TTAGGG", "ACGTTGCATTACG"])
@pytest.mark.parametrize("p", [2, 32])
def test_satellites(unit, p):
    sequence = unit * (3000 // len(unit))
    records = [("one", sequence + "C" + sequence[:700]), ("two", "G" + sequence + "C")]
    index = Index.build(records, p=p)
    for pattern in (sequence[:3], sequence[:40], sequence[:2000], sequence[-600:] + "C"):
        assert index.locate(pattern) == oracle.locate(records, pattern)


def test_a_small_reference_gets_a_small_index(tmp_path):
    Index.build([("virus", genomes.bases(random.Random(1), 30_000))]).save(tmp_path / "ref.idx")
    assert (tmp_path / "ref.idx").stat().st_size < 4 * 30_000


def test_progress_names_its_phases_on_the_calling_thread():
    calls = []
    Index.build(
        [("a", "ACGT" * 50)], progress=lambda *call: calls.append((*call, threading.get_ident()))
    )
    phases = list(dict.fromkeys(phase for phase, *_ in calls))
    assert phases[:2] == ["reading", "parsing"]
    assert "sorting suffixes" in phases
    assert all(done <= total or not total for _, done, total, _ in calls)
    assert {thread for *_, thread in calls} == {threading.get_ident()}


BUILD_UNDER_A_LIMIT = """
import re, sys, pfpfm
pfpfm.Index.build(sys.argv[1], layout=sys.argv[3], max_memory=int(sys.argv[2]) << 20, threads=2)
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@pytest.mark.caps_memory
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("layout", "bases"), [("auto", 8_000_000), ("runs", 5_000_000)])
def test_the_memory_asked_for_is_enough_and_is_kept_to(layout, bases, tmp_path):
    letters = np.random.default_rng(1).choice(np.frombuffer(b"ACGT", np.uint8), bases)
    path = tmp_path / "ref.fa"
    path.write_bytes(b">random\n" + letters.tobytes())
    phases = []
    with pytest.raises(pfpfm.MemoryLimitError, match="limit is 20M") as refusal:
        Index.build(
            path,
            layout=layout,
            max_memory=20 << 20,
            threads=2,
            progress=lambda *p: phases.append(p[0]),
        )
    assert layout == "runs" or set(phases) == {"reading"}
    needed = re.search(r"(\d+)M of memory", str(refusal.value))[1]
    peak = subprocess.check_output(
        [sys.executable, "-c", BUILD_UNDER_A_LIMIT, path, needed, layout]
    )
    assert int(peak) <= int(needed) << 10


@pytest.mark.parametrize(
    ("membership", "limit_file"),
    [("0::/jobs/7", "jobs/memory.max"), ("4:memory:/jobs/7", "memory/jobs/memory.limit_in_bytes")],
)
def test_the_default_limit_is_that_of_an_enclosing_cgroup(
    membership, limit_file, tmp_path, monkeypatch
):
    files = {
        "proc/self/cgroup": f"3:cpu:/other\n{membership}\n",
        "cgroup/jobs/7/memory.max": "max\n",
        f"cgroup/{limit_file}": "1048576\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_PROC", tmp_path / "proc")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path / "cgroup")
    with pytest.raises(pfpfm.MemoryLimitError, match="limit is 1M"):
        Index.build([("a", "ACGT")])
