"""pfpfm-tag adds its tags and one @PG line, and changes nothing else."""

import gzip
import random
import re
import shutil
import subprocess

import oracle
import pytest
from sequence_files import (
    GENOME,
    as_sam,
    converted,
    fasta,
    fastq,
    sam_header,
    sam_line,
    sample_reads,
)

import pfpfm

RECORDS = [("chr", GENOME[:1500] + GENOME[200:400])]
READS = sample_reads(random.Random(5), 12, RECORDS[0][1])
OTHER_TAGS = (
    "MM:Z:C+m?,0;",
    "ML:B:C,200",
    "MN:i:70",
    "xs:A:+",
    "fl:f:0.5",
    "hx:H:1AE3",
    "mv:B:s,-3,300",
    "RG:Z:group",
)
HEADER = sam_header() + (
    "@RG\tID:group\tSM:x\n@PG\tID:aligner\tPP:caller\n@PG\tID:caller\tPN:c\n@CO\tany text\n"
)
LINES = [
    sam_line(name, bases, 0x10 * (i % 2), 100 + i, OTHER_TAGS)
    for i, (name, bases) in enumerate(READS)
]
PASSED_ON = [
    sam_line("r0", READS[0][1], 0x100, 500, OTHER_TAGS),
    sam_line("r0", READS[0][1], 0x800, 600),
    sam_line("bare", ""),
]
SAM = HEADER + "".join(LINES + PASSED_ON)


def expected_tags(read, min_length=31, min_count=1, prefix="x", arrays=False):
    seeds = oracle.seeds(RECORDS, read, min_length, min_count)
    covered = {base for start, end, _ in seeds for base in range(start, end)}
    longest = max((end - start for start, end, _ in seeds), default=0)
    values = oracle.count(RECORDS, read), len(seeds), longest, len(covered)
    tags = [f"{prefix}{letter}:i:{value}" for letter, value in zip("cnlb", values, strict=True)]
    for column, letter in enumerate("seo" if arrays else ""):
        tags.append(f"{prefix}{letter}:B:I" + "".join(f",{seed[column]}" for seed in seeds))
    return tags


def expected_lines(**options):
    return [
        "\t".join([line[:-1], *expected_tags(bases, **options)]) + "\n"
        for line, (_, bases) in zip(LINES, READS, strict=True)
    ] + PASSED_ON


@pytest.fixture
def tag(run, write, tmp_path):
    reference = write(fasta(RECORDS))

    def tagged(content, *options, name="out.bam"):
        result = run("tag", write(content), reference, "-o", tmp_path / name, *options)
        assert result.status == 0, result.err
        return tmp_path / name

    return tagged


@pytest.fixture(params=["sam", "bam"])
def kind(request):
    return request.param


@pytest.fixture
def saved(kind, tmp_path):
    return SAM if kind == "sam" else converted(SAM, tmp_path, "bam")


def test_records_gain_only_the_tags(tag, saved, kind, threads):
    header, lines = as_sam(tag(saved, *threads, name=f"out.{kind}"))
    assert lines == expected_lines()
    assert "".join(header[:-1]) == HEADER
    program = f"@PG\tID:pfpfm-tag\tPN:pfpfm-tag\tPP:aligner\tVN:{pfpfm.__version__}\tCL:pfpfm-tag "
    assert header[-1].startswith(program)


def test_options(tag, saved, kind):
    options = "-l", 12, "-c", 2, "--tag-prefix", "y", "--seed-arrays"
    lines = as_sam(tag(saved, *options, name=f"out.{kind}"))[1]
    assert lines == expected_lines(min_length=12, min_count=2, prefix="y", arrays=True)


def test_a_second_run_replaces_the_tags(tag, saved, kind):
    once = tag(saved, "-l", 12, "--seed-arrays", "--tag-prefix", "y", name=f"out.{kind}")
    header, lines = as_sam(tag(once.read_bytes(), "--tag-prefix", "y", name=f"again.{kind}"))
    assert lines == expected_lines(prefix="y")
    assert header[-1].startswith("@PG\tID:pfpfm-tag.1\tPN:pfpfm-tag\tPP:pfpfm-tag\t")


@pytest.mark.parametrize(
    ("name", "magic"),
    [("x.sam", b"@HD"), ("x.sam.gz", b"@HD"), ("x.BAM", b"BAM\1"), ("x.cram", b"CRAM")],
)
def test_the_ending_picks_the_format(tag, saved, name, magic):
    path = tag(saved, name=name)
    content = path.read_bytes()
    assert (gzip.decompress(content) if name[-3:] in (".gz", "BAM") else content).startswith(magic)
    header, lines = as_sam(path)
    assert "".join(header[:-1]) == HEADER
    assert [sorted(line.split()) for line in lines] == [
        sorted(line.split()) for line in expected_lines()
    ]


def test_without_an_ending_the_format_is_the_inputs(tag, tmp_path):
    assert tag(SAM, name="out.dat").read_bytes().startswith(b"@HD")
    cram = converted(SAM, tmp_path, "cram,no_ref=1")
    assert tag(cram, name="out.dat").read_bytes().startswith(b"CRAM")
    assert gzip.decompress(tag(fastq(READS), name="out.dat").read_bytes()).startswith(b"BAM\1")


def test_fastq_and_fasta_become_unaligned_bam(tag, threads):
    expected = [sam_line(name, bases, tags=expected_tags(bases)) for name, bases in READS]
    assert as_sam(tag(fastq(READS, 50), *threads))[1] == expected
    rna = fasta(((name, bases.lower().replace("t", "u")) for name, bases in READS), 50)
    assert as_sam(tag(rna, *threads))[1] == [re.sub("\tI+\t", "\t*\t", line) for line in expected]


@pytest.mark.parametrize(
    ("comment", "tags"),
    [
        ("1:N:0:ACGT", ["CO:Z:1:N:0:ACGT"]),
        ("runid=a b  é", ["CO:Z:runid=a b  é"]),
        ("\t".join(OTHER_TAGS), list(OTHER_TAGS)),
        ("BC:Z:ACGT ch:i:-5", ["BC:Z:ACGT", "ch:i:-5"]),
        ("ch:i:1\tDS:Z:two words", ["ch:i:1", "DS:Z:two words"]),
        (
            "plain\tqs:i:4294967295\tCO:Z:more\tML:B:C",
            ["qs:i:4294967295", "ML:B:C", "CO:Z:plain more"],
        ),
        ("ab:i:1\tab:i:2\txn:i:99", ["ab:i:1", "CO:Z:ab:i:2"]),
        (
            "ab:i:x\tML:B:C,256\tfl:f:1x\tab:i:4294967296",
            ["CO:Z:ab:i:x ML:B:C,256 fl:f:1x ab:i:4294967296"],
        ),
    ],
)
def test_fastq_comments(tag, comment, tags):
    (line,) = as_sam(tag(fastq([(f"r {comment}", "NNNN")])))[1]
    assert line == sam_line("r", "NNNN", tags=tags + expected_tags("NNNN"))


def test_compression_levels(tag):
    text = fastq(READS * 300)
    files = [tag(text, "--compression-level", level, name=f"{level}.bam") for level in (0, 1, 9)]
    assert as_sam(files[0])[1] == as_sam(files[1])[1] == as_sam(files[2])[1]
    assert files[0].stat().st_size > files[1].stat().st_size > files[2].stat().st_size


def test_a_command_line_with_tabs_stays_one_header_field(tag):
    header, _ = as_sam(tag(SAM, "--sample", "a\tb\nc", name="out.sam"))
    assert header[-1].endswith("--sample 'a b c'\n")


def test_a_record_that_htslib_rejects_fails_the_conversion(run, write, lambda_index, tmp_path):
    sam = write(SAM + sam_line("bad", "ACGT", tags=["ab:Q:1"]))
    run("tag", sam, lambda_index, "-o", tmp_path / "x.bam").refused("x.bam", "BAM")
    assert not (tmp_path / "x.bam").exists()


@pytest.mark.skipif(not shutil.which("samtools"), reason="needs samtools")
def test_samtools_gets_the_reads_back(tag):
    text = fastq((f"{name}\tMM:Z:C+m?,0;\tML:B:C,200", bases) for name, bases in READS)
    path = tag(text)
    subprocess.run(["samtools", "quickcheck", "-u", path], check=True)
    assert subprocess.check_output(["samtools", "fastq", "-T", "MM,ML", path], text=True) == text
