"""What tag and filter write is what other tools read, and nothing of the user's is overwritten."""

import gzip

import pytest
from sequence_files import (
    GENOME,
    annotated,
    as_sam,
    converted,
    fasta,
    fastq,
    piped,
    sam_header,
    sam_line,
    two_bit,
)

import pfpfm

H = GENOME[100:140]


@pytest.fixture(params=["sam", "bam"])
def stored(request, write, tmp_path):
    return lambda sam: write(converted(sam, tmp_path, request.param, "-h"))


def tags_of(path):
    return [line.rstrip("\n").split("\t")[11:] for line in as_sam(path)[1]]


@pytest.mark.parametrize("save", [fasta, fastq])
@pytest.mark.parametrize(
    ("header", "others"),
    [
        ("r BX:Z:ACGT-1 1:N:0:ACGT", ["CO:Z:1:N:0:ACGT"]),
        ("r 1:N:0:ACGT BX:Z:ACGT-1", ["CO:Z:1:N:0:ACGT"]),
        ("r\t1:N:0:ACGT  BX:Z:ACGT-1", ["CO:Z:1:N:0:ACGT"]),
        ("r BX:Z:ACGT-1 RX:Z:TT", ["RX:Z:TT"]),
        ("r\tBX:Z:ACGT-1 RX:Z:TT", ["RX:Z:TT"]),
        ("r one BX:Z:ACGT-1 two ch:i:7 three", ["ch:i:7", "CO:Z:one two three"]),
        ("r 1:N:0:ACGT BX:Z:ACGT-1\tDS:Z:two words", ["DS:Z:two words", "CO:Z:1:N:0:ACGT"]),
        ("r\tBX:Z:ACGT-1\tDS:Z:says RX:Z:TT", ["DS:Z:says RX:Z:TT"]),
    ],
)
def test_tags_among_the_words_of_a_comment(run, write, lambda_index, save, header, others):
    (tags,) = tags_of(write(run("tag", write(save([(header, H)])), lambda_index).out))
    assert tags[:-4] == ["BX:Z:ACGT-1", *others]


def read_groups_of(path):
    return [line.split()[1] for line in as_sam(path)[0] if line.startswith("@RG")]


GROUPED = [(f"r{i} 1:N RG:Z:run{i // 15}\tDS:Z:no RG:Z:decoy", H) for i in range(45)]


@pytest.mark.parametrize("save", [fasta, fastq])
def test_read_groups_in_comments_get_their_lines(run, write, lambda_index, threads, save):
    files = write(gzip.compress(save(GROUPED).encode())), write(save([("s\tRG:Z:other", H)]))
    result = run("tag", *files, lambda_index, "-q", *threads)
    assert result.err == ""
    assert read_groups_of(write(result.out)) == ["ID:run0", "ID:run1", "ID:run2", "ID:other"]


def test_read_groups_of_mates_get_their_lines(run, write, lambda_index):
    first, second = (write(fastq([(f"r RG:Z:{name}", H)])) for name in "ab")
    result = run("tag", first, lambda_index, "--mate", second)
    assert read_groups_of(write(result.out)) == ["ID:a", "ID:b"]


def test_a_read_group_late_in_a_pipe_brings_a_warning(run, write, lambda_index, monkeypatch):
    monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 700)
    with piped(fastq(GROUPED)) as path:
        result = run("tag", path, lambda_index, "-q", "-t", 1)
    result.refused("warning", "'r15'", "'run1'", "@RG", status=0)
    assert read_groups_of(write(result.out)) == ["ID:run0"]


@pytest.mark.parametrize(
    ("tag", "options"),
    [
        ("fn:Z:run1.pod5", []),
        ("fc:f:1.5", []),
        ("fb:B:I,1", []),
        ("fs:i:7", ["--seed-arrays"]),
        ("fe:B:f,1", ["--seed-arrays"]),
    ],
)
def test_a_tag_of_another_type_is_not_ours(run, write, stored, lambda_index, tag, options):
    sam = sam_header() + sam_line("fine", H) + sam_line("r", H, tags=[tag])
    for reads in (stored(sam), write(fastq([("fine", H), (f"r\t{tag}", H)]))):
        result = run("tag", reads, lambda_index, "--tag-prefix", "f", *options)
        result.refused("record 'r'", tag[:4], "--tag-prefix")
    assert "line 5" in result.err


def test_foreign_tags_that_are_not_in_the_way_stay(run, write, stored, lambda_index):
    sam = sam_line("r", H, tags=["xs:B:f,1"]) + sam_line("r", H, 0x100, 5, ["xn:Z:a", "xl:i:3"])
    primary, secondary = tags_of(write(run("tag", stored(sam_header() + sam), lambda_index).out))
    assert (primary[:-4], secondary) == (["xs:B:f,1"], ["xn:Z:a"])


@pytest.mark.parametrize("command", ["tag", "filter"])
def test_htslib_warns_once_of_each_kind(run, write, lambda_index, tmp_path, command):
    lines = [sam_line(f"r{i}", H, 0, 5).replace("chr", f"other{'abc'[i]}") for i in range(3)]
    lines += [sam_line("s", H, 0, 5).replace("40M", "*")] * 2
    sam = write(sam_header() + "".join(lines))
    result = run(command, sam, lambda_index, "-o", tmp_path / "out.bam", "-q")
    assert result.status == 0
    unknown, without_cigar = result.err.splitlines()
    assert all(word in unknown for word in ("warning", "out.bam", "othera", "unmapped"))
    assert "CIGAR" in without_cigar


def test_a_name_that_sam_cannot_hold(run, write, lambda_index, threads, tmp_path):
    reads = write(fastq([*[("fine", H)] * 20, ("@r", H)]))
    assert run("tag", reads, lambda_index, "-o", tmp_path / "out.bam").status == 0
    for command, path in (("tag", reads), ("filter", tmp_path / "out.bam")):
        result = run(command, path, lambda_index, "-o", tmp_path / "out.sam", *threads)
        result.refused("out.sam", "'@r'")
        assert not (tmp_path / "out.sam").exists()


def test_a_command_line_that_quotes_a_read_group(run, write, lambda_index):
    header = "@PG\tID:bwa\tPN:bwa\tCL:bwa mem -R @RG\tID:lane1\tSM:x ref.fa\n"
    out = run("tag", write(header + sam_line("r", H)), lambda_index).out
    assert b"\tPP:bwa\t" in out.splitlines()[1]


@pytest.mark.parametrize("kind", ["sam", "bam", "cram"])
def test_files_joined_with_cat(run, write, lambda_index, threads, tmp_path, kind):
    one = converted(sam_header() + sam_line("r", H), tmp_path, kind, "-h")
    run("filter", write(one + one), lambda_index, *threads).refused("cat", "one by one")


def test_bam_without_header_text_joined_with_cat(run, write, lambda_index):
    empty = gzip.compress(b"BAM\1" + bytes(8))
    run("count", write(empty + empty), lambda_index).refused("one by one")


def test_2bit_files_joined_with_cat(run, write, tmp_path):
    joined = write(two_bit([("a", H)]) + two_bit([("b", H)]))
    run("index", joined, "-o", tmp_path / "x.idx").refused("one by one")


@pytest.mark.parametrize(
    ("accession", "version", "name"),
    [
        (".", ".", "pUC19"),
        (".", "", "pUC19"),
        ("unknown", "unknown.1", "pUC19"),
        ("<unknown id>", "<unknown id>", "pUC19"),
        ("L09137", "L09137.2", "L09137.2"),
    ],
)
def test_genbank_without_an_accession(write, accession, version, name):
    text = annotated([("pUC19", H)], "genbank")
    text = text.replace("ACCESSION   pUC19", f"ACCESSION   {accession}")
    text = text.replace("VERSION     pUC19", f"VERSION     {version}")
    assert list(pfpfm.Index.build(write(text)).records) == [(name, 40)]
