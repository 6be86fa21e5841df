"""The index file: what opens, and what is refused."""

import gzip
import os
import random
import struct
import threading

import genomes
import oracle
import pytest
import xxhash
from fuzzing import ROUNDS, mutated

from pfpfm import Index, IndexFileError, InputError
from pfpfm._index import file as _format

RECORDS = [("one", "GATTACAGATTACANNCCGGTTAACGTAGCTAGCTAGGATCGATCG"), ("two", "ACGTACGTTTGA")]


@pytest.fixture(params=["plain", "runs", "plain, compact", "runs, compact"])
def path(tmp_path, request):
    layout, _, compact = request.param.partition(", ")
    options = {"compact": True, "group_by": "record"} if compact else {}
    Index.build(RECORDS, w=3, p=4, layout=layout, **options).save(tmp_path / "ref.idx")
    return tmp_path / "ref.idx"


@pytest.mark.parametrize("verify", [True, False])
@pytest.mark.parametrize("block_bytes", [64, 1000, 1 << 20])
@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_a_saved_index_answers_as_before(layout, verify, block_bytes, tmp_path, monkeypatch):
    monkeypatch.setattr(_format, "BLOCK_BYTES", block_bytes)
    rng, records, index = genomes.case(3, layout=layout)
    index.save(tmp_path / "ref.idx")
    opened = Index.open(tmp_path / "ref.idx", verify=verify)
    assert (opened.w, opened.p, opened.records) == (index.w, index.p, index.records)
    for read in (genomes.query(rng, records) for _ in range(20)):
        assert opened.locate(read) == oracle.locate(records, read)
        assert opened.seeds(read, 12) == oracle.seeds(records, read, 12)
    opened.save(tmp_path / "again.idx")
    assert (tmp_path / "again.idx").read_bytes() == (tmp_path / "ref.idx").read_bytes()


def test_an_index_opens_from_a_pipe(path, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[path.read_bytes()])
    writer.start()
    assert Index.open(tmp_path / "pipe").count("GATTACA") == 2
    writer.join()


def test_every_changed_byte_is_refused(path):
    rng, whole = random.Random(1), path.read_bytes()
    with open(path, "r+b", buffering=0) as file:
        for offset, byte in enumerate(whole):
            os.pwrite(file.fileno(), bytes([byte ^ rng.randrange(1, 256)]), offset)
            with pytest.raises(IndexFileError, match=r"damaged|truncated"):
                Index.open(path)
            os.pwrite(file.fileno(), bytes([byte]), offset)
    assert Index.open(path).count("GATTACA") == 2


@pytest.mark.parametrize("verify", [True, False])
def test_every_cut_is_refused(path, verify):
    for size in range(path.stat().st_size - 1, 0, -1):
        os.truncate(path, size)
        with pytest.raises(IndexFileError, match="truncated"):
            Index.open(path, verify=verify)


def test_a_mutated_file_is_refused_as_an_index_and_as_a_reference(path):
    rng, whole = random.Random(2), path.read_bytes()
    for damaged in {mutated(rng, whole) for _ in range(ROUNDS)} - {whole}:
        path.write_bytes(damaged)
        with pytest.raises(IndexFileError):
            Index.open(path)
        with pytest.raises(InputError):
            Index.build(path)


def test_added_bytes_are_refused(path):
    path.write_bytes(path.read_bytes() + b"\n")
    with pytest.raises(IndexFileError, match="damaged"):
        Index.open(path)


def with_header(whole, version=1, edit=lambda header: header):
    """The file with another version or header, and the checksum to match."""
    (size,) = struct.unpack_from("<I", whole, 12)
    header = edit(whole[24 : 24 + size])
    prefix = whole[:8] + struct.pack("<II", version, len(header))
    checksum = struct.pack("<Q", xxhash.xxh3_64_intdigest(prefix + header))
    return prefix + checksum + header + whole[24 + size :]


def test_a_newer_version_asks_for_an_upgrade(path):
    path.write_bytes(with_header(path.read_bytes(), version=4))
    with pytest.raises(IndexFileError, match=r"index has the newer format version 4.*upgrade"):
        Index.open(path)


@pytest.mark.parametrize(
    "edit",
    [lambda h: b"[]", lambda h: h[:-70], lambda h: h.replace(b'"phrase_map"', b'"phrase_nap"')],
)
def test_a_header_from_a_faulty_writer_is_refused(path, edit):
    path.write_bytes(with_header(path.read_bytes(), edit=edit))
    with pytest.raises(IndexFileError, match="damaged"):
        Index.open(path)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dat", b"MMI\2" + bytes(99), r"another tool's index \(minimap2\)"),
        ("a.bwt", bytes(99), r"another tool's index \(bwa\)"),
        ("a.dat", bytes(range(99)), "perhaps another tool's"),
        ("a.dat", b"@read\nACGT\n+\nIIII\n", "the order is READS INDEX"),
        ("a.dat", b">chr1\nACGT\n", "FASTA file.*pfpfm-index"),
        ("a.dat", gzip.compress(b"PFPFMIDX", mtime=0), "compressed"),
        ("a.dat", b"<html>404</html>", "HTML"),
        ("a.dat", b"", "empty"),
    ],
)
def test_other_files_are_named(name, content, message, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(IndexFileError, match=message):
        Index.open(tmp_path / name)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(IndexFileError, match="No such file"):
        Index.open(tmp_path / "absent")
    with pytest.raises(IndexFileError, match="directory"):
        Index.open(tmp_path)


@pytest.mark.parametrize("verify", [True, False])
def test_an_open_index_outlives_its_replacement(path, verify):
    index = Index.open(path, verify=verify)
    Index.build([("other", "CCCCCCCC")]).save(path)
    assert (index.count("GATTACA"), Index.open(path).count("GATTACA")) == (2, 0)


def test_a_verified_index_outlives_its_file_being_overwritten(path):
    index = Index.open(path)
    path.write_bytes(b"")
    assert index.count("GATTACA") == 2
