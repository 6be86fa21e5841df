"""What the runs layout promises apart from right answers, and how a layout is chosen."""

import json
import random
import re
from pathlib import Path

import genomes
import numpy as np
import oracle
import pytest

import pfpfm
from pfpfm import Index
from pfpfm._base.pages import allocate
from pfpfm._build.first_steps import fill_kmer_table
from pfpfm._build.parameters import Settings, parse_parameters
from pfpfm._build.runs import needs
from pfpfm._build.runs.block_writer import BlockWriter
from pfpfm._core.view import IndexView

RELEASED = next(Path(__file__).parents[1].rglob("version1.idx"))


def near_copies(count, length=3000, seed=1):
    rng = random.Random(seed)
    variants = [genomes.bases(rng, length)]
    variants += [genomes.mutate(rng, variants[0], 0.001) for _ in range(3)]
    return [(f"copy{number}", rng.choice(variants)) for number in range(count)]


def fasta(records):
    return "".join(f">{name}\n{bases}\n" for name, bases in records)


@pytest.fixture
def saved(tmp_path):
    def bytes_of(index):
        index.save(tmp_path / "saved.idx")
        return (tmp_path / "saved.idx").read_bytes()

    return bytes_of


@pytest.mark.parametrize("seed", range(10))
def test_the_file_is_the_same_however_it_was_built(seed, saved, monkeypatch):
    rng = random.Random(seed)
    records = genomes.collection(rng, genomes.reference(rng, parts=30))
    files = set()
    for threads, simd, tuning in [
        (1, "auto", {}),
        (2, "none", {"items_per_pass": 7, "intake_bases": 1}),
        (5, "auto", {"items_per_pass": 300, "intake_bases": 500}),
    ]:
        monkeypatch.setenv("PFPFM_SIMD", simd)
        files.add(saved(genomes.build(records, threads, w=4, p=8, layout="runs", **tuning)))
    assert len(files) == 1


@pytest.mark.parametrize("seed", range(8))
def test_an_index_as_a_reference_gives_the_bytes_of_its_fasta(seed, saved, write, run, tmp_path):
    rng = random.Random(seed)
    old, new = genomes.reference(rng), [("new", genomes.bases(rng, 200))]
    old_layout, layout = ["plain", "runs"][seed % 2], ["plain", "runs"][seed // 2 % 2]
    old_index = Index.build(old, w=4, p=8, layout=old_layout, forward_only=seed > 5)
    expected = saved(Index.build(old + new, layout=layout))
    assert saved(Index.build([old_index, *new], layout=layout)) == expected
    path = write(saved(old_index))
    assert (
        run("index", path, write(fasta(new)), "--layout", layout, "-o", tmp_path / "a").status == 0
    )
    assert (tmp_path / "a").read_bytes() == expected


def test_a_version_1_index_can_be_converted(saved):
    from_fasta = Index.build(RELEASED.with_suffix(".fa"), layout="runs")
    assert saved(Index.build(RELEASED, layout="runs")) == saved(from_fasta)


def test_a_damaged_index_is_no_reference(saved, write, run, tmp_path):
    content = bytearray(saved(Index.build(near_copies(2), layout="runs")))
    content[-100] ^= 1
    run("index", write(bytes(content)), "-o", tmp_path / "a").refused("damaged")
    assert not (tmp_path / "a").exists()


def test_more_copies_cost_only_their_records():
    def size(copies):
        index = Index.build(near_copies(copies, 30_000), layout="runs")
        return sum(index._searcher.section_sizes().values())

    # The plain layout takes 40 kB for each of these.
    assert size(400) - size(100) < 300 * 300


@pytest.mark.parametrize("intake_bases", [1, 10_000, 10**7])
def test_auto_picks_runs_where_that_halves_the_index(intake_bases, saved):
    rng = random.Random(2)
    novel = [("novel", genomes.bases(rng, 100_000))]
    # Few phrases, but in ever new orders: the dictionary is small and the runs are many.
    words = [genomes.bases(rng, 150) for _ in range(4)]
    shuffled = [(f"r{i}", "N".join(rng.choices(words, k=100))[i:]) for i in range(2)]
    shuffled = [(name, "N".join(re.findall(".{30}", bases * 20))) for name, bases in shuffled]
    for records, expected in [
        (near_copies(300), "runs"),
        (near_copies(10), "plain"),
        (novel, "plain"),
        (near_copies(200) + novel, "plain"),
        (shuffled, "plain"),
    ]:
        index = genomes.build(records, 2, least_collection=20_000, intake_bases=intake_bases)
        assert index.layout == expected
        assert saved(index) == saved(Index.build(records, layout=expected))
        if expected == "runs":
            assert 2 * len(saved(index)) < len(saved(Index.build(records, layout="plain")))


def test_the_commands_name_the_layout_and_work_on_it(write, run, tmp_path):
    records = near_copies(1500)
    reference, path = write(fasta(records)), tmp_path / "ref.idx"
    assert "runs layout" in run("index", reference, "-o", path).err
    report = json.loads(run("inspect", path, "--json", "--against", reference).out)
    assert (report["layout"], report["format_version"]) == ("runs", 3)
    changed = write(fasta([*records[:-1], (records[-1][0], records[-1][1][:-1] + "N")]))
    run("inspect", path, "--against", changed).refused("copy1499", "has N at position")

    plain = tmp_path / "plain.idx"
    assert "plain layout" in run("index", path, "--layout", "plain", "-o", plain).err
    rng = random.Random(3)
    reads = write(fasta((f"r{i}", genomes.query(rng, records[:5])) for i in range(50)))
    for command, *options in [
        ("count", "--positions", 7),
        ("seed", "--positions", 2000),
        ("seed", "--per-read", "-c", 400),
        ("filter", "--deplete"),
    ]:
        found = run(command, reads, path, *options)
        assert (found.status, found.out) == (0, run(command, reads, plain, *options).out)
        assert found.out.count(b"\n") > 5
    options = "-w", 8, "-p", "16,32", "--lengths", 125
    assert "in the runs layout" in run("tune", path, *options).err


@pytest.mark.parametrize("unit", ["A", "AC", "TTAGGG", "ACGTTGCATTACG"])
@pytest.mark.parametrize("p", [2, 32])
def test_satellites(unit, p):
    sequence = unit * (3000 // len(unit))
    records = [("one", sequence + "C" + sequence[:700]), ("two", "G" + sequence + "C")] * 2
    records = [(f"{name}{number}", bases) for number, (name, bases) in enumerate(records)]
    index = Index.build(records, p=p, layout="runs")
    for pattern in (sequence[:3], sequence[:40], sequence[:2000], sequence[-600:] + "C"):
        assert index.locate(pattern) == oracle.locate(records, pattern)


def test_phrases_with_hundreds_of_runs_and_variants():
    rng = random.Random(4)
    genome = genomes.bases(rng, 500)
    records = [(f"r{i}", genomes.mutate(rng, genome, 0.01)) for i in range(1500)]
    runs, plain = (Index.build(records, p=64, layout=layout) for layout in ("runs", "plain"))
    reads = [genomes.query(rng, [rng.choice(records)], 500) for _ in range(300)]
    assert runs.count_many(reads).tolist() == plain.count_many(reads).tolist()
    assert all(runs.count(read) == oracle.count(records, read) for read in reads[:20])
    assert runs.seeds_many(reads, 20, min_count=3) == plain.seeds_many(reads, 20, min_count=3)
    assert all(runs.locate(read, 300) == plain.locate(read, 300) for read in reads[:50])


@pytest.mark.parametrize("simd", ["auto", "none"])
@pytest.mark.parametrize("shift", [22, 28])
def test_ranks_beyond_32_bits(shift, simd, monkeypatch):
    monkeypatch.setenv("PFPFM_SIMD", simd)
    rng = np.random.default_rng(shift)
    symbols = rng.integers(5, size=20_000)
    lengths = np.where(rng.random(20_000) < 0.002, 1 << 29, rng.integers(1, 9, 20_000))
    rows, ends = int(lengths.sum()), lengths.cumsum()
    assert rows > 2**33
    writer = BlockWriter(rows, len(lengths), shift, allocate)
    writer.add(lengths << 3 | symbols)
    sections = dict(
        zip(("run_nodes", "run_blocks", "run_superblocks"), writer.finish(), strict=True)
    )
    sections["kmer_table"] = table = allocate(4**4, "u8")
    parameters = parse_parameters(Settings(), 0, 0)[0]
    parameters = parameters._replace(layout="runs", rows=rows, bucket_shift=shift, table_k=4)
    fill_kmer_table(IndexView(parameters, sections), 0, 0)

    def step(base, row):
        below = lengths[(symbols < base) | (symbols == 4)].sum()
        return int(below + np.clip(row - (ends - lengths), 0, lengths)[symbols == base].sum())

    for kmer in range(4**4):
        low, high = 0, rows
        for place in range(4):
            low, high = (step(kmer >> 2 * place & 3, row) for row in (low, high))
        assert table[kmer] == (min(high - low, 0xFFFFFF) << 40 | low if low < high else 0)


def test_too_much_that_is_new_is_refused(monkeypatch):
    monkeypatch.setattr(needs, "MAX_SORTED_SYMBOLS", 5000)
    with pytest.raises(pfpfm.InputError, match="does not repeat; use the plain layout"):
        Index.build([("a", genomes.bases(random.Random(1), 5000))], layout="runs")


def test_an_unknown_layout_is_refused():
    with pytest.raises(pfpfm.ParameterError, match="auto, plain, runs"):
        Index.build([("a", "ACGT")], layout="fast")
