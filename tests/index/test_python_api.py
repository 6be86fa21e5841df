"""The Python API: its defined results, its arguments and its promise to stay."""

import doctest
import multiprocessing
import pickle
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import genomes
import oracle
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import pfpfm
from pfpfm import Index
from pfpfm._index import index as _index

ROOT = Path(__file__).parents[2]


def index_of(*sequences, **options):
    return Index.build([(f"r{i}", sequence) for i, sequence in enumerate(sequences)], **options)


def test_ambiguous_bases_match_nothing():
    patterns = [f"AC{letter}GT" for letter in "ACGTN"]
    assert index_of("ACNGT").count_many([*patterns, "N", ""]).tolist() == [0] * 7


def test_a_match_does_not_cross_records():
    assert index_of("AAAC", "CAGG").count("ACCA") == 0


def test_both_strands_count_with_overlaps():
    assert index_of("AAAAA").count_many(["AA", "TT"]).tolist() == [4, 4]
    assert index_of("AAAAA", forward_only=True).count_many(["AA", "TT"]).tolist() == [4, 0]
    assert index_of("GACGTC").locate("ACGT") == [("r0", "+", 1), ("r0", "-", 1)]


@pytest.mark.parametrize("simd", ["auto", "none"])
def test_only_ten_bytes_are_bases(simd, monkeypatch):
    monkeypatch.setenv("PFPFM_SIMD", simd)
    counts = index_of("AACCCGT").count_many([bytes([byte]) for byte in range(256)])
    found = {chr(byte): count for byte, count in enumerate(counts) if count}
    assert found == dict.fromkeys("ATUatu", 3) | dict.fromkeys("CGcg", 4)


def test_empty_records_are_listed():
    index = index_of("", "NNN", "NACGGN")
    assert index.records == (("r0", 0), ("r1", 3), ("r2", 6))
    assert index.locate("ACGG") == [("r2", "+", 1)]


def test_nothing_to_index():
    for sequences in ([], [""], ["NNN"]):
        with pytest.raises(pfpfm.InputError, match="nothing to index"):
            index_of(*sequences)


def test_records_with_one_name_get_a_warning():
    with pytest.warns(pfpfm.InputWarning, match="'same'.*ambiguous"):
        Index.build([("same", "ACGT"), ("other", "AC"), ("same here", "GG")])


def test_every_kind_of_reference_and_pattern(tmp_path):
    (tmp_path / "a.fa").write_text(">a first\nGATTACA\n")
    (tmp_path / "b.fa").write_text(">b\nCCGATTACA\n")
    record = SeqRecord(Seq("CCGATTACA"), id="b")
    for source in (
        [tmp_path / "a.fa", str(tmp_path / "b.fa")],
        iter([("a", b"GATTACA"), record]),
        {"a": Seq("gauuaca"), "b": "CCGATTACA"},
    ):
        index = Index.build(source)
        for pattern in ("GATTACA", b"gattaca", bytearray(b"GAUUACA"), Seq("GATTACA")):
            assert index.locate(pattern) == [("a", "+", 0), ("b", "+", 2)]
    assert Index.build(record).count(record) == 1
    assert index.seeds("éGATTACA", 5) == [(1, 8, 2)]


@pytest.mark.parametrize(
    "call",
    [
        lambda: index_of("ACGT", w=1),
        lambda: index_of("ACGT", w=13),
        lambda: index_of("ACGT", p=0),
        lambda: index_of("ACGT", threads=0),
        lambda: index_of("ACGT").count("A", method="fast"),
        lambda: index_of("ACGT").count_many(["A"], threads=0),
        lambda: index_of("ACGT").locate("A", limit=-1),
        lambda: index_of("ACGT").seeds("A", min_length=0),
        lambda: index_of("ACGT").seeds("A", min_count=0),
        lambda: index_of("ACGT", forward_only=True).seeds("A"),
        lambda: pickle.dumps(index_of("ACGT")),
    ],
)
def test_wrong_arguments(call):
    with pytest.raises(pfpfm.ParameterError):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: index_of("ACGT").count(7),
        lambda: index_of("ACGT").count_many("ACGT"),
        lambda: Index.build([7]),
        lambda: Index("ref.idx"),
    ],
)
def test_wrong_types(call):
    with pytest.raises(TypeError):
        call()


def test_numbers_past_64_bits_are_merely_large():
    index = index_of("GATTACA")
    assert index.seeds("GATTACA", 10**30) == index.seeds("GATTACA", 1, min_count=10**30) == []
    assert index.locate("GATTACA", 10**30) == [("r0", "+", 0)]


def test_threads_share_an_index(monkeypatch):
    monkeypatch.setattr(_index, "CHUNK_BYTES", 500)
    rng, records, index = genomes.case(2)
    reads = [genomes.query(rng, records) for _ in range(60)]
    seeds = [oracle.seeds(records, read, 12) for read in reads]
    counts = [oracle.count(records, read) for read in reads]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda read: index.seeds(read, 12), reads)) == seeds
    assert index.seeds_many(iter(reads), 12, threads=3) == seeds
    assert index.count_many(iter(reads), threads=3).tolist() == counts
    assert (index.count_many([]).tolist(), index.seeds_many([])) == ([], [])


def test_an_index_goes_to_a_process_pool_by_its_path(tmp_path):
    index = index_of(genomes.bases(random.Random(1), 5000) + "N" + "GATTACA" * 3)
    index.save(tmp_path / "ref.idx")
    pickled = pickle.dumps(index)
    assert len(pickled) < 1000
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(index.count, ["GATTACA" * 2, "N"])) == [2, 0]
    index_of("ACGT").save(tmp_path / "ref.idx")
    with pytest.raises(pfpfm.IndexFileError, match="replaced"):
        pickle.loads(pickled)


def test_examples_in_the_docs(tmp_path, monkeypatch):
    (tmp_path / "test-data").symlink_to(ROOT / "test-data")
    monkeypatch.chdir(tmp_path)
    results = [doctest.testmod(_index)]
    for page in ("README.md", "docs/python-api.md"):
        text = (ROOT / page).read_text().replace("```", "")
        test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        results.append(doctest.DocTestRunner().run(test))
    assert all(result.attempted and not result.failed for result in results)
