"""A compact index is smaller and gives the same answers. The oracle's tests draw it at random."""

import random

import genomes
import numpy as np
import pytest
from sequence_files import GENOME, fasta, fastq

import pfpfm

COMMANDS = [
    "seed --positions 3",
    "seed -l 15 -c 2 --by-group",
    "count --window 24 --mismatches 1 --variants --by-group",
    "count --window 12 --positions 2",
    "classify",
    "classify --rule covered --format kraken",
    "profile",
    "map --secondary 2",
    "map -x sr",
    "filter --sensitive --group g1",
]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Reads, and four indexes of twelve near-copies and an unrelated genome."""
    rng, folder = random.Random(1), tmp_path_factory.mktemp("compact")
    records = [(f"r{n}", genomes.mutate(rng, GENOME[:9000], 0.003)) for n in range(12)]
    records.append(("other", GENOME[20_000:40_000] + GENOME[20_000:21_000]))
    reads = [(f"read{n}", genomes.query(rng, records, 2000) or "A") for n in range(150)]
    (folder / "reads.fq").write_text(fastq(reads))
    groups = {name: f"g{n // 4}" for n, (name, _) in enumerate(records)}
    for layout in ("plain", "runs"):
        for compact in (False, True):
            index = pfpfm.Index.build(records, groups=groups, layout=layout, compact=compact)
            index.save(folder / f"{layout}-{compact}.idx")
    return folder


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_writes_the_same_bytes(command, files, run):
    name, *options = command.split()
    results = [run(name, files / "reads.fq", index, *options) for index in files.glob("*.idx")]
    assert [each.status for each in results] == [0] * 4
    assert len({each.out for each in results}) == 1 < results[0].out.count(b"\n")


@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_it_is_smaller_and_inspect_shows_it(layout, files, run):
    default, compact = (files / f"{layout}-{each}.idx" for each in (False, True))
    assert compact.stat().st_size < 0.85 * default.stat().st_size
    assert b'"compact": true' in run("inspect", compact, "--json").out


@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_it_converts_back(layout, files, tmp_path):
    pfpfm.index_reference(files / f"{layout}-True.idx", tmp_path / "back", layout=layout)
    assert (tmp_path / "back").read_bytes() == (files / f"{layout}-False.idx").read_bytes()


@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_the_file_is_the_same_for_any_threads(layout, tmp_path, monkeypatch):
    rng = random.Random(2)
    records, written = genomes.collection(rng, genomes.reference(rng, parts=30)), set()
    for threads, simd in ((1, "auto"), (2, "none"), (5, "auto")):
        monkeypatch.setenv("PFPFM_SIMD", simd)
        settings = {"layout": layout, "compact": True, "mark_spacing": 64}
        genomes.build(records, threads, **settings).save(tmp_path / "x.idx")
        written.add((tmp_path / "x.idx").read_bytes())
    assert len(written) == 1


@pytest.mark.caps_memory
def test_a_refused_build_says_when_compact_would_fit(run, write, tmp_path):
    letters = np.random.default_rng(1).choice(np.frombuffer(b"ACGT", np.uint8), 8_000_000)
    call = "index", write(fasta([("a", letters.tobytes().decode())])), "-o", tmp_path / "x", "-t", 1
    refusal = run(*call, "--compact", "--max-memory", "20M").err
    needed = refusal.partition("about ")[2].split()[0]
    assert "--compact" not in run(*call, "--max-memory", "20M").err
    run(*call, "--max-memory", needed).refused("with --compact it would fit")
    assert run(*call, "--compact", "--max-memory", needed).status == 0
