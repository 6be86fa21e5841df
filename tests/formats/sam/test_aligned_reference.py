"""Bases that CRAM, or '=' in SEQ, leaves to the reference are the right ones or an error."""

import bz2
import gzip
import hashlib
import random

import pysam
import pytest
from sequence_files import GENOME, as_sam, converted, fasta, reverse_complement

RECORDS = [("a", GENOME[:500]), ("b", GENOME[500:1000].lower()), ("c", GENOME[1000:1500])]
HEADER = "".join(f"@SQ\tSN:{name}\tLN:500\n" for name, _ in RECORDS)


def line(name, flag, place, start, cigar, bases, *tags):
    fields = [name, flag, place, start + 1, 60, cigar, "*", 0, 0, bases, "I" * len(bases), *tags]
    return "\t".join(map(str, fields)) + "\n"


SAM = HEADER + "".join(line(name, 0, name, 9, "40M", s[9:49].upper()) for name, s in RECORDS)
ROWS = [(name, 0, 40, 1) for name, _ in RECORDS]


@pytest.fixture
def reference(write):
    return write(fasta(RECORDS, 60), "ref.fa")


@pytest.fixture
def cram(write, reference, tmp_path):
    """One slice holds all three sequences, so it has no checksum of its own."""
    content = converted(SAM, tmp_path, "cram,multi_seq_per_slice=1", "-T", str(reference))
    (tmp_path / "ref.fa.fai").unlink()
    return write(content)


@pytest.mark.parametrize("command", ["count", "filter"])
@pytest.mark.parametrize(
    ("bases", "cause"),
    [(GENOME[2000:2500], "M5"), (GENOME[499:1000], "LN says 500")],
    ids=["M5", "LN"],
)
def test_cram_with_other_bases(run, write, cram, lambda_index, tmp_path, command, bases, cause):
    wrong = write(fasta([RECORDS[0], ("b", bases), RECORDS[2]], 60))
    result = run(command, cram, lambda_index, "--reference", wrong, "-o", tmp_path / "out")
    assert result.status == 1
    assert all(str(each) in result.err.splitlines()[-1] for each in ("error", wrong, "'b'", cause))
    assert not (tmp_path / "out").exists()


def test_cram_whose_header_names_a_file_that_has_changed(run, cram, reference, lambda_index):
    assert run("count", cram, lambda_index).rows == ROWS
    reference.write_text(fasta([(name, GENOME[3000:3500]) for name, _ in RECORDS], 60))
    run("count", cram, lambda_index).refused(reference, "M5", "--reference")


@pytest.mark.parametrize("setting", ["{}//md5/%s", "{}//md5", "offline://none/%s:{}/md5/%s"])
def test_local_folders_in_ref_path(run, cram, reference, lambda_index, monkeypatch, setting):
    (reference.parent / "md5").mkdir()
    for _, bases in RECORDS:
        checksum = hashlib.md5(bases.upper().encode()).hexdigest()
        (reference.parent / "md5" / checksum).write_text(bases.upper())
    reference.write_text(fasta([(name, "A" * 500) for name, _ in RECORDS], 60))
    monkeypatch.setenv("REF_PATH", setting.format(reference.parent))
    assert run("count", cram, lambda_index).rows == ROWS


def test_compressed_references(run, write, cram, reference, lambda_index, tmp_path):
    text = reference.read_bytes()
    pysam.tabix_compress(str(reference), str(tmp_path / "ref.fa.bgz"))
    reference.unlink()
    assert run("count", cram, lambda_index, "--reference", tmp_path / "ref.fa.bgz").rows == ROWS
    for path in (write(gzip.compress(text)), write(bz2.compress(text))):
        run("count", cram, lambda_index, "--reference", path).refused(path, "bgzip")
    run("count", cram, lambda_index, "--reference", lambda_index).refused(lambda_index, "FASTA")
    uneven = write(">a\nAC\nACGT\nAC\n")
    result = run("count", cram, lambda_index, "--reference", uneven)
    result.refused(uneven)
    assert "/reference" not in result.err


@pytest.mark.parametrize("command", ["tag", "filter"])
@pytest.mark.parametrize("name", ["out.sam", "out.cram"])
def test_cram_gains_no_md_or_nm(run, cram, reference, lambda_index, tmp_path, command, name):
    result = run(command, cram, lambda_index, "--reference", reference, "-o", tmp_path / name, "-q")
    assert (result.status, result.err) == (0, "")
    lines = [each.split("\txc:")[0].rstrip() for each in as_sam(tmp_path / name)[1]]
    assert lines == SAM.splitlines()[3:]


def test_cram_without_names_names_its_reads_after_the_file(run, write, lambda_index, tmp_path):
    pair = "p\t99\ta\t1\t60\t4M\t=\t11\t14\tACGT\tIIII\n"
    pair += "p\t147\ta\t11\t60\t4M\t=\t1\t-14\tACGT\tIIII\n"
    content = converted(HEADER + pair, tmp_path, "cram,no_ref=1,lossy_names=1")
    rows = run("count", write(content, "run 1,a.cram"), lambda_index).rows
    assert [row[0] for row in rows] == ["run_1_a.cram:1/1", "run_1_a.cram:1/2"]


def random_alignments(rng):
    """Yield each record with its bases spelled out, and with '=' for those that agree."""
    for number in range(60):
        name, bases = rng.choice(RECORDS)
        position = start = rng.randrange(200)
        cigar = spelled = omitted = ""
        for operation in ["H", "S", "M", *rng.choices("MIDN=XP", k=5), "M", "S"]:
            size = rng.randint(1, 30)
            cigar += f"{size}{operation}"
            if operation in "M=":
                spelled += bases[position : position + size].upper()
                omitted += "=" * size
            elif operation in "SIX":
                spelled += GENOME[9000 : 9000 + size]
                omitted += GENOME[9000 : 9000 + size]
            position += size * (operation in "MDN=X")
        fields = f"r{number}", rng.choice([0, 16, 0, 16, 2048]), name, start, cigar
        yield line(*fields, spelled), line(*fields, omitted)


@pytest.mark.parametrize("kind", ["sam", "bam", "cram"])
def test_equal_signs_are_the_reference(
    run, write, reference, lambda_index, threads, tmp_path, kind
):
    spelled, omitted = map("".join, zip(*random_alignments(random.Random(1)), strict=True))
    options = ["-T", str(reference)] if kind == "cram" else ["-h"]
    reads = write(converted(HEADER + omitted, tmp_path, kind, *options))
    search = lambda_index, "-l", 9, *threads
    expected = run("seed", write(HEADER + spelled), *search).rows
    assert len(expected) > 100
    assert run("seed", reads, *search, "--reference", reference).rows == expected
    kept = write(run("filter", reads, *search, "--reference", reference).out)
    assert "=" * 9 in as_sam(kept)[1][0].split("\t")[9]
    run("filter", reads, lambda_index, "--deplete").refused(reads, "'='", "--reference")


def test_equal_signs_with_a_cigar_too_long_for_bam(run, write, tmp_path):
    reference = write(fasta([("a", GENOME * 2)], 60))
    sam = f"@SQ\tSN:a\tLN:{2 * len(GENOME)}\n" + line("r", 16, "a", 0, "1=1M" * 35000, "=" * 70000)
    reads = write(converted(sam, tmp_path, "bam"))
    index = write(fasta([("a", reverse_complement((GENOME * 2)[:70000]))]))
    assert run("count", reads, index, "--reference", reference).rows == [("r", 0, 70000, 1)]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (line("r", 0, "z", 0, "4M", "===="), "'z' is not in it"),
        (line("r", 0, "a", 0, "5M", "===="), "CIGAR and SEQ"),
        ("@SQ\tSN:b\tLN:499\n" + line("r", 0, "b", 0, "4M", "===="), "LN says 499"),
    ],
)
def test_equal_signs_that_do_not_fit(run, write, reference, lambda_index, record, cause):
    run("count", write(record), lambda_index, "--reference", reference).refused(cause)


def test_equal_signs_in_an_unaligned_read_are_n(run, write, lambda_index):
    result = run("seed", write(line("r", 4, "*", -1, "*", GENOME[:40] + "==")), lambda_index, "-q")
    assert result.rows == [("r", 0, 40, 1)]
    result.refused("warning", "'='", status=0)
