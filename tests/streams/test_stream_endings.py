"""Compressed files with an unusual start or end are read, unless that could hide lost reads."""

import bz2
import gzip
import random
import struct

import pytest
from gzip_files import END_MARKER, FASTQ, READS, bgzip, block, blocks, flipped, member, razip
from sequence_files import LAMBDA, converted, fasta, piped, sam_line

from pfpfm._streams.zstd import zstd

FASTA = fasta(READS, 60).encode()
SAM = "".join(sam_line(name, bases) for name, bases in READS)
SUBFIELD = b"XY\3\0abc"
NOISE = random.Random(2).randbytes(3000)


@pytest.fixture
def count(run, write, lambda_index, threads):
    return lambda content: run("count", "-q", write(content), lambda_index, *threads)


@pytest.fixture
def read(count):
    """Assert the tidy file's result, and the one warning if there is any."""

    def check(content, warning=None):
        result = count(content)
        assert result.rows == count(FASTQ).rows
        assert result.err.count("\n") == bool(warning), result.err
        assert (warning or "") in result.err

    return check


@pytest.mark.parametrize("text", [FASTQ, FASTA], ids=["FASTQ", "FASTA"])
@pytest.mark.parametrize("subfields", [{}, {"before": SUBFIELD}, {"after": SUBFIELD}], ids=str)
def test_bgzip_with_and_without_its_end_marker(read, text, subfields):
    read(bgzip(text, **subfields))
    read(b"".join(blocks(text, **subfields)), "end-of-file marker is missing")


@pytest.mark.parametrize("subfields", [{"before": SUBFIELD}, {"after": SUBFIELD}], ids=str)
def test_bam_with_a_second_subfield(read, count, tmp_path, subfields):
    records = gzip.decompress(converted(SAM, tmp_path, "bam"))
    stored = b"".join(blocks(records, **subfields))
    read(stored + END_MARKER)
    read(stored + block(b"", **subfields))
    count(stored).refused("truncated", "end-of-file marker")


def test_a_missing_end_marker_with_other_signs_of_a_cut(count):
    filler = b"@r\n%b\n+\n%b\n" % (b"A" * 124, b"I" * 124) + b"\n"
    for content in (
        b"".join(blocks(FASTA[:-9])),
        b"".join(blocks(FASTQ[:-9])),
        b"".join(blocks(FASTQ))[:-9],
        b"".join(blocks(FASTQ)) + bytes(512),
        b"".join(blocks(SAM.encode())),
        block(filler * (0xFF00 // len(filler))),
    ):
        count(content).refused("truncated")
    cut_between_lines = count(b"".join(blocks(FASTQ[: FASTQ.rindex(b"+")])))
    assert cut_between_lines.status == 1
    assert "last record is cut short" in cut_between_lines.err


@pytest.mark.parametrize("compress", [gzip.compress, bgzip])
@pytest.mark.parametrize(
    "tail", [b"\n", b"\0", bytes(5000), b"\xff" * 999, b"md5 of this file\n" * 9, NOISE[:100]]
)
def test_bytes_after_the_last_member(read, compress, tail):
    read(compress(FASTQ) + tail, f"ignored {len(tail):,} byte")


@pytest.mark.parametrize("offsets", [[], [0x1F8B0800, *struct.unpack("750I", NOISE)]], ids=len)
def test_the_index_of_razip(read, count, offsets):
    read(razip(FASTQ, offsets), "after the end of the gzip data")
    count(razip(FASTQ, offsets) * 2).refused("damaged")


def test_a_damaged_member_is_no_tail(count):
    whole = gzip.compress(FASTQ)
    small = gzip.compress(b"@r\nACGT\n+\nIIII\n")
    tails = [FASTQ, FASTA, SAM.encode(), bz2.compress(b">r\nA\n"), b"junk" + small, b"\x1f"]
    for second in (whole, small):
        tails += [flipped(second, position) for position in range(3)]
        tails += [b"x" * size + second[size:] for size in (2, 3, 10, 14)]
        tails += [bytes(10) + second[10:], b"xxx" + second[3:] + bytes(100), second[1:]]
    tails += [b"xxx" + whole[3:-100], bytes(512) + whole[512:]]
    for tail in tails:
        count(whole + tail).refused("truncated")


def test_every_field_of_a_gzip_header(read, count):
    first = member(FASTQ[:900], SUBFIELD, b"reads.fq", b"c" * 3000, header_crc=True)
    read(first + bytes(7) + member(b"") + member(FASTQ[900:], name=b"more.fq"))
    count(flipped(first, 25) + member(FASTQ[900:])).refused("header fails its checksum")


@pytest.mark.parametrize("kind", range(16))
def test_zstd_that_opens_with_a_skippable_frame(read, kind):
    skippable = struct.pack("<II", 0x184D2A50 + kind, 5) + b"notes"
    read(skippable + zstd.compress(FASTQ) + skippable)


def test_references_and_pipes_follow_the_same_rules(run, write, lambda_index, tmp_path):
    genome, index = LAMBDA.read_bytes(), tmp_path / "built.idx"
    for content, warning in (
        (b"".join(blocks(genome)), "end-of-file marker is missing"),
        (razip(genome, [9000]), "ignored 32 bytes"),
    ):
        with piped(content) as pipe:
            for path in (write(content), pipe):
                result = run("index", "-q", path, "-o", index)
                assert (result.status, result.err.count(warning)) == (0, 1)
                assert index.read_bytes() == lambda_index.read_bytes()


def test_one_warning_for_a_file_that_is_opened_twice(run, write, lambda_index):
    paths = write(b">other\nACGT\n"), write(b"".join(blocks(FASTA)))
    result = run("filter", "-q", *paths, lambda_index)
    assert (result.status, result.err.count("marker is missing")) == (0, 1)
