"""FASTA and FASTQ as consensus callers, spreadsheets and web pages leave them."""

import random

import pytest
from sequence_files import GENOME, READ_COMMANDS, as_sam, fasta, fastq, sam_line, wrap

import pfpfm

H = GENOME[100:140]
SPACES = [
    *(space.encode() for space in "\u00a0\u2003\u2009\u200b\u202f\u3000\ufeff"),
    "\u00a0".encode("latin-1"),
]


def test_stray_punctuation_in_a_reference_is_n_with_one_warning(run, write, threads, tmp_path):
    records = [("a", GENOME[:300]), ("b", GENOME[300:430] + "_" + H + "~_"), ("c", "#" * 1200)]
    text = fasta(records, 60)
    result = run("index", write(text), "-o", tmp_path / "odd.idx", "-q", *threads)
    result.refused("warning", "record 'b', line 10", "'_'", "1,203", status=0)
    clean = write(text.translate(str.maketrans("_~#", "NNN")))
    assert run("index", clean, "-o", tmp_path / "clean.idx").status == 0
    assert (tmp_path / "odd.idx").read_bytes() == (tmp_path / "clean.idx").read_bytes()


@pytest.mark.parametrize("save", [fasta, fastq])
@pytest.mark.parametrize("sign", "_=")
def test_stray_punctuation_in_reads(run, write, lambda_index, threads, save, sign):
    reads = write(save([("a", H), ("b", H + sign + GENOME[141:180])]))
    result = run("seed", reads, lambda_index, "-q", *threads)
    assert result.rows == [("a", 0, 40, 1), ("b", 0, 40, 1), ("b", 41, 80, 1)]
    result.refused("warning", "record 'b'", repr(sign), status=0)


@pytest.mark.parametrize("sign", [">", "@", "7", "\1", "é"])
def test_other_signs_in_a_reference_stay_errors(run, write, tmp_path, sign):
    result = run("index", write(f">a\nAC_GT{sign}b\nACGT\n"), "-o", tmp_path / "x.idx")
    result.refused("record 'a', line 2", "cannot be part")


@pytest.mark.parametrize("separator", ["\t", " ", ",", ";", "\u00a0"])
def test_bases_in_the_header_line(run, write, lambda_index, threads, tmp_path, separator):
    path = write(f">F0\n{H}\n>F1{separator}{H[:20]}\n>F2\n{H}\n")
    phrases = "warning", "'F1", "line 3", "bases are in the '>' line"
    for command in READ_COMMANDS:
        result = run(command, path, lambda_index, "-q", *threads)
        assert [line for line in result.err.splitlines() if all(p in line for p in phrases)]
    run("index", path, "-o", tmp_path / "x.idx", "-q", *threads).refused(*phrases, status=0)
    with pytest.warns(pfpfm.InputWarning, match="'>' line"), pytest.raises(pfpfm.InputError):
        pfpfm.Index.build(write(f">F1{separator}{H}"))


def test_a_barcode_in_a_header_is_no_misplaced_sequence(run, write, threads):
    path = write(f">a ACGTACGTAC\n{H}\n>ACGTACGTACGT\n>empty uncharacterised scaffold\n")
    assert run("count", path, path, "-q", *threads).err == ""


@pytest.mark.parametrize("space", SPACES, ids=repr)
@pytest.mark.parametrize("save", [fasta, fastq])
def test_unicode_spaces_are_spaces(run, write, lambda_index, threads, save, space):
    reads = [(f"r{i}", GENOME[i : i + 50 + i]) for i in range(30)]
    lines = save(reads, 40).encode().splitlines()
    odd = b"".join(line + (b"" if line[0] in b">@" else space + b" ") + b"\n" for line in lines)
    path = write(odd.replace(b"\n>", b"\n" + space + b">").replace(b"\n@", b"\n" + space + b"@"))
    expected = [(name, 0, len(bases), 1) for name, bases in reads]
    assert run("count", path, lambda_index, *threads).rows == expected
    tagged = as_sam(write(run("tag", path, lambda_index, *threads).out))[1]
    assert tagged == as_sam(write(run("tag", write(save(reads)), lambda_index).out))[1]


@pytest.mark.parametrize("space", SPACES, ids=repr)
def test_unicode_spaces_in_a_reference_at_every_block_boundary(write, monkeypatch, space):
    path = write(b">a\nACGG" + space + b"TCA" + space + b"\n" + space + b">b\nGG" + space)
    for size in range(1, 25):
        monkeypatch.setattr("pfpfm._formats.references.reference.BLOCK_BYTES", size)
        index = pfpfm.Index.build(path)
        assert (list(index.records), index.count("ACGGTCA")) == ([("a", 7), ("b", 2)], 1)


def test_qualities_wrapped_more_narrowly_than_their_sequence(run, write, lambda_index, threads):
    rng = random.Random(1)
    reads = [("r", "ACGTACGT", "IIII@III", 4)]
    for i in range(60):
        length = rng.randint(1, 50)
        reads.append((f"r{i}", GENOME[:length], "".join(rng.choices("@+I", k=length)), 2 + i % 9))
    text = "".join(f"@{name}\n{s}\n+\n{wrap(q, width)}\n" for name, s, q, width in reads)
    tagged = as_sam(write(run("tag", write(text), lambda_index, *threads).out))[1]
    fields = [line.split("\t") for line in tagged]
    assert [(each[0], each[9], each[10]) for each in fields] == [read[:3] for read in reads]


def test_short_qualities_never_swallow_the_next_record(run, write, lambda_index):
    following = fastq([("good", "ACGTA"), ("last", "ACGTA")], quality="@")
    for length in range(6, 40):
        path = write(f"@bad\n{'A' * length}\n+\nIIIII\n{following}", "short.fq")
        run("count", path, lambda_index).refused(path)


def test_a_primer_with_inosine_is_no_protein(run, write, lambda_index):
    primer = write(">RdRp\nTAIACYTCIGGRTGICCRAARAAYCA\n")
    assert run("count", primer, lambda_index).rows == [("RdRp", 0, 26, 0)]


@pytest.mark.parametrize("name", [";r", ">r", ">", "<r"])
@pytest.mark.parametrize("others", [0, 2])
def test_sam_whose_first_name_starts_like_fasta(run, write, lambda_index, name, others):
    names = [name, *["other"] * others]
    path = write("".join(sam_line(each, H) for each in names))
    assert run("count", path, lambda_index).rows == [(each, 0, 40, 1) for each in names]


def test_fasta_whose_header_quotes_a_sam_record(run, write, lambda_index):
    path = write(">" + sam_line("r", "ACGT") + H + "\n")
    assert run("count", path, lambda_index).rows == [("r", 0, 40, 1)]
