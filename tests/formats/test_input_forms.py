"""Every way of saving the same sequences gives the result of the clean file."""

import bz2
import gzip
import lzma
import os
import random
import subprocess
import threading

import pytest
from sequence_files import (
    GENOME,
    PFPFM,
    READ_COMMANDS,
    annotated,
    converted,
    fasta,
    fastq,
    piped,
    sam_header,
    sam_line,
    sample_reads,
    two_bit,
    wrap,
)

from pfpfm._streams.zstd import zstd

READS = sample_reads(random.Random(2), 12, GENOME[:3000])
RECORDS = [("first", GENOME[:1700]), ("second", GENOME[1700:2500] + "NNN" + GENOME[2500:3000])]
FASTQ, FASTA = fastq(READS), fasta(READS)
UNALIGNED = "".join(sam_line(*read) for read in READS)
ALIGNED = sam_header() + "".join(
    sam_line(name, bases, 0x10 * (i % 2), 100 + i)
    + sam_line(name, bases[:35], 0x800, 900)
    + sam_line(name, "", 0x100, 1000)
    for i, (name, bases) in enumerate(READS)
)


def bgzip(data, folder):
    import pysam

    with pysam.BGZFile(str(folder / "bgzip"), "wb") as file:
        file.write(data)
    return (folder / "bgzip").read_bytes()


def in_two(compress):
    return lambda data: compress(data[:333]) + compress(b"") + compress(data[333:])


# These apply to any text.
CONTAINERS = {
    "gzip": gzip.compress,
    "gzip members": in_two(gzip.compress),
    "gzip twice": lambda data: gzip.compress(gzip.compress(data)),
    "bzip2 streams": in_two(bz2.compress),
    "xz streams": in_two(lambda data: lzma.compress(data, preset=0) + bytes(4)),
    "zstd frames": in_two(zstd.compress),
    "CRLF": lambda data: data.replace(b"\n", b"\r\n"),
    "CR": lambda data: data.replace(b"\n", b"\r"),
    "byte-order mark": lambda data: data.decode().encode("utf-8-sig"),
    "UTF-16": lambda data: data.decode().replace("\n", "\r\n").encode("utf-16"),
    "big-endian UTF-16 in gzip": lambda data: gzip.compress(
        ("\ufeff" + data.decode()).encode("utf-16-be")
    ),
    "no last newline": lambda data: data[:-1],
    "blank lines around": lambda data: b"\n \r\n" + data + b"\n\n  ",
}


def odd_fastas(records):
    clean = fasta(records, 60)
    return {
        "one line": fasta(records),
        "mixed widths": "".join(
            f">{name}\n{bases[:7]}\n{wrap(bases[7:], 11 + i)}\n"
            for i, (name, bases) in enumerate(records)
        ),
        "blank lines": clean.replace("\n", "\n\n"),
        "trailing white space": clean.replace("\n", " \t\n"),
        "indented": clean.replace("\n", "\n  "),
        "blocks of ten": "".join(
            f">{name}\n{wrap(bases, 10).replace(chr(10), ' ')}\n" for name, bases in records
        ),
        "comment lines": "; made up\n" + clean.replace("\n", "\n;ACGT > 1\n"),
        "space before the name": clean.replace(">", "> "),
        "comments": fasta((f"{name}\ta > comment é", bases) for name, bases in records),
        "lower case and U": fasta((name, s.lower().replace("t", "u")) for name, s in records),
    }


ODD_READS = {
    **{f"FASTA, {form}": text for form, text in odd_fastas(READS).items()},
    "wrapped": fastq(READS, 30),
    "wrapped, qualities of @": fastq(READS, 30, "@"),
    "wrapped from the middle on": fastq(READS[:7]) + fastq(READS[7:], 30, "+"),
    "qualities of @": fastq(READS, quality="@"),
    "qualities of +": fastq(READS, quality="+"),
    "+name": "".join(fastq([read]).replace("+\n", f"+{read[0]}\n") for read in READS),
    "blank lines between": FASTQ.replace("\n@", "\n\n\n@"),
    "double spaced": FASTQ.replace("\n", "\n\n"),
    "trailing white space": FASTQ.replace("\n", " \t\n"),
    "Latin-1 comments": fastq((f"{name} é\tx", s) for name, s in READS).encode("latin-1"),
    "lower case and U": fastq((name, s.lower().replace("t", "u")) for name, s in READS),
    "SAM without a header": UNALIGNED,
    "SAM without @SQ": "@HD\tVN:1.6\n@CO\tremark\n" + UNALIGNED,
    "aligned SAM": ALIGNED,
    "aligned SAM, CRLF": ALIGNED.replace("\n", "\r\n"),
}


@pytest.fixture
def results(run, lambda_index, threads, tmp_path):
    """Return what each command makes of reads, in a form that their format does not change."""

    def per_read(path):
        return run("seed", path, lambda_index, "--per-read", *threads).rows

    def of_every_command(content):
        found = []
        for command in READ_COMMANDS:
            with piped(content) as path:
                result = run(command, path, lambda_index, *threads)
            assert result.status == 0, result.err
            if command in ("tag", "filter"):
                (tmp_path / "out.dat").write_bytes(result.out)
                found.append(per_read(tmp_path / "out.dat"))
            else:
                found.append(result.rows)
        assert all(found)
        return found

    return of_every_command


@pytest.mark.parametrize("container", CONTAINERS)
def test_reads_in_any_container(results, container):
    clean = results(FASTQ)
    for text in (FASTQ, FASTA, UNALIGNED):
        assert results(CONTAINERS[container](text.encode())) == clean


@pytest.mark.parametrize("form", ODD_READS)
def test_reads_in_odd_forms(results, form):
    assert results(ODD_READS[form]) == results(FASTQ)


def test_bgzip_also_when_joined_to_gzip(results, tmp_path):
    data = FASTQ.encode()
    assert results(bgzip(data, tmp_path)) == results(data)
    assert results(bgzip(data[:500], tmp_path) + gzip.compress(data[500:])) == results(data)


@pytest.mark.parametrize(
    "sam", ["@HD\tVN:1.6\n" + UNALIGNED, ALIGNED], ids=["unaligned", "aligned"]
)
def test_bam(results, tmp_path, sam):
    assert results(converted(sam, tmp_path, "bam")) == results(FASTQ)


def test_cram(run, write, lambda_index, tmp_path):
    reference = write(fasta([("chr", GENOME)], 60))
    cram = converted(ALIGNED, tmp_path, "cram", "-T", str(reference))
    os.unlink(f"{reference}.fai")
    moved = reference.rename(tmp_path / "moved.dat")
    with piped(cram) as path:
        rows = run("seed", path, lambda_index, "--reference", moved).rows
    assert os.listdir(tmp_path) == ["moved.dat"]
    assert rows == run("seed", write(FASTQ), lambda_index).rows
    run("seed", write(cram), lambda_index).refused("CRAM", "--reference")


def test_mates_in_bam_are_numbered(run, write, lambda_index, tmp_path):
    flags = [0x4D, 0x8D, 0x44, 0xC5]
    sam = "@HD\tVN:1.6\n" + "".join(sam_line("p", "ACGT", flag) for flag in flags)
    rows = run("count", write(converted(sam, tmp_path, "bam")), lambda_index).rows
    assert [row[0] for row in rows] == ["p/1", "p/2", "p", "p"]


@pytest.mark.parametrize("name", ["é".encode(), "é".encode("latin-1"), "\u00a0x".encode()])
def test_names_keep_their_bytes(run, write, name):
    text = b">" + name + b" comment\nACGGT\n"
    rows = run("count", write(text), write(text), "--positions", 1, "--no-header").out
    assert rows == name + b"\t0\t5\t1\t" + name + b":+:0\n"


def test_standard_input_and_a_fifo(run, write, lambda_index, tmp_path):
    expected = run("seed", write(FASTQ), lambda_index).out
    command = [*PFPFM, "seed", "-", lambda_index]
    assert subprocess.check_output(command, input=gzip.compress(FASTQ.encode())) == expected
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    threading.Thread(target=fifo.write_text, args=[FASTQ], daemon=True).start()
    assert run("seed", fifo, lambda_index).out == expected


def test_nothing_is_written_beside_the_inputs(run, write, tmp_path):
    files = write(FASTQ), write(fasta(RECORDS))
    tmp_path.chmod(0o555)
    try:
        assert [run(command, *files).status for command in READ_COMMANDS] == [0] * 4
        assert sorted(tmp_path.iterdir()) == sorted(files)
    finally:
        tmp_path.chmod(0o755)


ODD_REFERENCES = {
    **{form: lambda text=text: text for form, text in odd_fastas(RECORDS).items()},
    **{
        container: lambda pack=pack: pack(fasta(RECORDS, 60).encode())
        for container, pack in CONTAINERS.items()
    },
    "GenBank": lambda: annotated(RECORDS, "genbank"),
    "GenBank, CRLF in gzip": lambda: gzip.compress(
        annotated(RECORDS, "genbank").replace("\n", "\r\n").encode()
    ),
    "GenBank from a web page": lambda: annotated(RECORDS, "genbank").replace(" g", "\u00a0g"),
    "EMBL": lambda: annotated(RECORDS, "embl"),
    "2bit": lambda: two_bit(RECORDS),
}


@pytest.mark.parametrize("form", ODD_REFERENCES)
def test_references_give_the_same_index(run, write, threads, tmp_path, form):
    clean, odd = tmp_path / "clean.idx", tmp_path / "odd.idx"
    assert run("index", write(fasta(RECORDS, 60)), "-o", clean).status == 0
    with piped(ODD_REFERENCES[form]()) as path:
        assert run("index", path, "-o", odd, "-q", *threads) == (0, b"", "")
    assert odd.read_bytes() == clean.read_bytes()


@pytest.mark.parametrize("form", ["gzip", "GenBank", "2bit"])
def test_a_reference_stands_in_for_its_index(run, write, form):
    reads = write(FASTQ)
    expected = run("seed", reads, write(fasta(RECORDS)), "--positions", 3).rows
    assert run("seed", reads, write(ODD_REFERENCES[form]()), "--positions", 3).rows == expected
    with piped(ODD_REFERENCES[form]()) as path:
        assert run("seed", reads, path, "--positions", 3).rows == expected


@pytest.mark.parametrize("form", ["GenBank", "EMBL", "2bit"])
def test_cut_references_are_refused(run, write, tmp_path, form):
    whole = ODD_REFERENCES[form]()
    # A cut inside the first word of the second record would leave no sign of that record.
    second = 0 if form == "2bit" else whole.index("//\n") + 3
    for size in range(20, len(whole) - 3, 13):
        if not second - 1 <= size < second + 12:
            path = write(whole[:size], "cut.dat")
            run("index", path, "-o", tmp_path / "x.idx").refused(path)
