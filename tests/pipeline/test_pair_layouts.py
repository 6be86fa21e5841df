"""Pairs in every layout, how their names are checked, and the calls that would part them."""

import random

import pytest
from sequence_files import GENOME, as_sam, fasta, fastq, piped, random_dna

HOST, FOREIGN = GENOME[100:140], random_dna(random.Random(0), 40)
# The first mate matches, the second, neither, and so on.
PAIRS = [(HOST, FOREIGN), (FOREIGN, HOST + "N"), (FOREIGN, FOREIGN[::-1])] * 9
MATCHING = [i for i in range(len(PAIRS)) if i % 3 < 2]
OTHERS = [i for i in range(len(PAIRS)) if i % 3 == 2]


def records(mate, name="p{i}", suffix=None):
    suffix = f"/{mate + 1}" if suffix is None else suffix
    return [fastq([(name.format(i=i + 1) + suffix, pair[mate])]) for i, pair in enumerate(PAIRS)]


FIRSTS, SECONDS = records(0), records(1)


def text(*files, chosen=None):
    numbers = range(len(PAIRS)) if chosen is None else chosen
    return "".join(file[i] for i in numbers for file in files)


@pytest.fixture(params=["two files", "interleaved", "lanes", "lanes and one mate file"])
def layout(request, write):
    def lanes(file):
        return [write("".join(part)) for part in (file[:10], [], file[10:])]

    if request.param == "two files":
        return [write(text(FIRSTS)), "--mate", write(text(SECONDS))]
    if request.param == "interleaved":
        return [write(text(FIRSTS, SECONDS)), "--interleaved"]
    mates = lanes(SECONDS) if request.param == "lanes" else [write(text(SECONDS))]
    return [*lanes(FIRSTS), *(word for mate in mates for word in ("--mate", mate))]


def test_filter_writes_any_layout_from_any(run, lambda_index, threads, tmp_path, layout):
    a, b, c, d = (tmp_path / name for name in "abcd")
    call = "filter", *layout, lambda_index, *threads, "-o", a, "--rejected", b
    assert run(*call).status == 0
    assert a.read_text() == text(FIRSTS, SECONDS, chosen=MATCHING)
    assert b.read_text() == text(FIRSTS, SECONDS, chosen=OTHERS)
    assert run(*call, "--mate-output", c, "--mate-rejected", d).status == 0
    assert [path.read_text() for path in (a, b, c, d)] == [
        text(file, chosen=chosen) for file in (FIRSTS, SECONDS) for chosen in (MATCHING, OTHERS)
    ]


def test_tag_flags_pairs(run, lambda_index, threads, tmp_path, layout):
    assert run("tag", *layout, lambda_index, *threads, "-o", tmp_path / "x.bam").status == 0
    rows = [line.split("\t") for line in as_sam(tmp_path / "x.bam")[1]]
    assert [(row[0], row[1], row[9], row[12]) for row in rows] == [
        (f"p{i + 1}", flag, bases, f"xn:i:{int(HOST in bases)}")
        for i, pair in enumerate(PAIRS)
        for flag, bases in zip(("77", "141"), pair, strict=True)
    ]


@pytest.mark.parametrize("index_read_first", [False, True])
def test_index_reads_follow(run, write, lambda_index, threads, tmp_path, index_read_first):
    barcodes = [fastq([(f"p{i + 1}", HOST[:32])]) for i in range(len(PAIRS))]
    mates = [barcodes, SECONDS] if index_read_first else [SECONDS, barcodes]
    options = ["--min-coverage", 0.45, "-o", tmp_path / "0"]
    for number, file in enumerate(mates, 1):
        options += ["--mate", write(text(file)), "--mate-output", tmp_path / str(number)]
    result = run("filter", write(text(FIRSTS)), lambda_index, *options, *threads)
    assert f" {2 * len(PAIRS)} reads" in result.err
    for number, file in enumerate([FIRSTS, *mates]):
        assert (tmp_path / str(number)).read_text() == text(file, chosen=MATCHING)


@pytest.mark.parametrize(
    "suffixes", [".1 .2", ".2 .3", "/1 /3", "_1 _2", ".f .r", "_R1 _R2", "/2 /1"]
)
def test_suffixes_of_mates(run, write, lambda_index, threads, tmp_path, suffixes):
    files = [records(mate, "SRR1.{i}", each) for mate, each in enumerate(suffixes.split())]
    expected = text(*files, chosen=MATCHING).encode()
    apart = write(text(files[0])), "--mate", write(text(files[1]))
    for reads in (apart, (write(text(*files)), "--interleaved")):
        assert run("filter", *reads, lambda_index, *threads).out == expected
        run("tag", *reads, lambda_index, "-o", tmp_path / "x.bam")
        names = [line.split()[0] for line in as_sam(tmp_path / "x.bam")[1]]
        assert names[:4] == ["SRR1.1", "SRR1.1", "SRR1.2", "SRR1.2"]


@pytest.mark.parametrize("name", ["SRR1.{i}", "read_{i}", "run.{i}"])
@pytest.mark.parametrize("lost", [0, 1, 5])
def test_names_that_count_up_are_no_mates(run, write, lambda_index, threads, name, lost):
    firsts, seconds = records(0, name, "")[:8], records(1, name, "")[:9]
    del seconds[lost]
    apart = write("".join(firsts)), "--mate", write("".join(seconds))
    for reads in (apart, (write("".join(firsts)), "--interleaved")):
        run("filter", *reads, lambda_index, *threads).refused("another name", "--no-name-check")
        assert run("filter", *reads, lambda_index, "--no-name-check").status == 0


@pytest.mark.parametrize("command", ["filter", "tag"])
@pytest.mark.parametrize("suffixes", [("/1", "/2"), ("", ""), (".1", ".2"), (" 1:N", " 2:N")])
def test_calls_that_would_part_mates(run, write, lambda_index, command, suffixes):
    files = [records(mate, "SRR1.{i}", each) for mate, each in enumerate(suffixes)]
    first, second = (write(text(file)) for file in files)
    unrelated = write(fastq([("x", HOST)]))
    result = run(command, first, unrelated, second, lambda_index)
    result.refused(first, second, "--mate", status=2)
    assert not result.out
    with piped(text(files[1])) as pipe:
        run(command, first, pipe, lambda_index).refused(first, "--mate", status=2)
    assert run(command, first, second, lambda_index, "--no-name-check").status == 0
    assert run("seed", first, second, lambda_index).status == 0

    result = run(command, write(text(*files)), lambda_index, "-q")
    assert result.status == 0
    assert result.err.count("warning") == result.err.count("--interleaved") == 1


def test_single_reads_bring_no_word_of_mates(run, write, lambda_index):
    counting = records(0, "read_{i}", "")
    contigs = [write(fasta([("contig_1", bases), ("contig_2", bases)])) for bases in PAIRS[0]]
    for files in ([write("".join(counting[i : i + 2])) for i in (0, 2)], contigs):
        assert run("filter", *files, lambda_index, "-q")[::2] == (0, "")
    assert run("filter", *map(write, counting[:3]), lambda_index, "-q")[::2] == (0, "")


def test_one_file_as_reads_and_mates(run, write, lambda_index, tmp_path):
    reads = write(text(FIRSTS))
    (tmp_path / "link").symlink_to(reads)
    (tmp_path / "hard").hardlink_to(reads)
    for command in ("filter", "tag"):
        for mate in (reads, tmp_path / "link", tmp_path / "hard"):
            run(command, reads, lambda_index, "--mate", mate).refused("same file", status=2)


@pytest.mark.parametrize(
    ("call", "phrase"),
    [
        ("filter --mate a --mate b", "--mate is given 2 times"),
        ("filter --mate a --mate b --mate-output c", "--mate is given 2 times"),
        ("filter --mate a --mate-output b --mate-output c", "needs a --mate"),
        ("tag --mate a --mate b", "--mate is given 2 times"),
        ("filter -o a -o b", "given twice"),
        ("filter --rejected a --rejected b", "given twice"),
        ("seed --summary a.json --summary b.tsv", "given twice"),
        ("seed --reference a --reference b", "given twice"),
        ("count --regions a --regions b", "given twice"),
    ],
)
def test_no_repeated_option_loses_a_file(
    run, write, lambda_index, tmp_path, monkeypatch, call, phrase
):
    monkeypatch.chdir(tmp_path)
    result = run(*call.split(), write(text(FIRSTS)), lambda_index)
    assert result.status == 2
    assert phrase in result.err
