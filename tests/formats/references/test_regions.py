"""--regions gives the same through pyfastx and through our reader."""

import gzip
import lzma
import os
import random
import sys
import time
from contextlib import nullcontext

import oracle
import pytest
from sequence_files import GENOME, fasta, fastq, piped, reverse_complement

import pfpfm
from pfpfm._formats.references import regions

RECORDS = {
    "a": GENOME[:700],
    "unused": GENOME[5000:5100],
    "b": GENOME[1000:1500].lower(),
    "c": "AC",
}
EVEN = fasta(RECORDS.items(), 60)
FORMS = {
    "even lines": EVEN.encode(),
    "CRLF": EVEN.replace("\n", "\r\n").encode(),
    "one short line": EVEN.replace(GENOME[60:120], f"{GENOME[60:80]}\n{GENOME[80:120]}").encode(),
    "a space in a line": EVEN.replace(GENOME[60:70], GENOME[60:70] + " ").encode(),
    "a comment": EVEN.replace(GENOME[60:120], ";remark\n" + GENOME[60:120]).encode(),
    "CRLF in headers alone": EVEN.replace(">a", ">a\r").encode(),
    "a name twice": (EVEN + ">a\nTTTT\n").encode(),
    "gzip": gzip.compress(EVEN.encode()),
    "xz": lzma.compress(EVEN.encode()),
    "pipe": EVEN.encode(),
}


def random_rows(seed):
    rng, rows = random.Random(seed), []
    for i in range(12):
        record = rng.choice("ba")
        start = rng.randrange(len(RECORDS[record]) - 40)
        rows.append((record, start, start + rng.randint(9, 40), f"q{i}", 0, rng.choice("+-")))
    return [*rows, ("a", 690, 700, "end", 0, "+")]


def bed(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture(params=FORMS)
def source(request, write):
    content = FORMS[request.param]
    with piped(content) if request.param == "pipe" else nullcontext(write(content)) as path:
        yield path


def test_intervals_as_queries(run, write, lambda_index, threads, tmp_path, source):
    rows = random_rows(0)
    queries = [
        (name, (reverse_complement if strand == "-" else str)(RECORDS[record][start:end]))
        for record, start, end, name, _, strand in rows
    ]
    queries += [("a:3-50", GENOME[3:50]), ("b", RECORDS["b"])]
    options = lambda_index, "--positions", 2, *threads
    result = run("count", source, "--regions", write(bed(rows) + "a\t3\t50\nb\n"), *options)
    assert result.rows == run("count", write(fasta(queries)), *options).rows
    assert not list(tmp_path.glob("*.fxi"))


def test_an_index_of_intervals(run, write, threads, tmp_path, source):
    rows = random_rows(1)
    call = "index", source, "--regions", write("c\n" + bed(rows)), "-o", tmp_path / "x.idx"
    assert run(*call, *threads).status == 0
    masked = {name: ["N"] * len(RECORDS[name]) for name in "ab"}
    for record, start, end, *_ in rows:
        masked[record][start:end] = RECORDS[record][start:end].upper()
    expected = [*((name, "".join(bases)) for name, bases in masked.items()), ("c", "AC")]
    index = pfpfm.Index.open(tmp_path / "x.idx")
    assert list(index.records) == [("a", 700), ("b", 500), ("c", 2)]
    for pattern in ("A", "C", "AC", GENOME[690:700]):
        assert index.locate(pattern) == oracle.locate(expected, pattern)


def test_records_of_several_files_and_of_an_index(run, write, lambda_index, tmp_path):
    files = [write(fasta([record])) for record in RECORDS.items()]
    rows = write("b\t0\t40\na\t0\t40\n")
    expected = [("b:0-40", 0, 40, 1), ("a:0-40", 0, 40, 1)]
    assert run("seed", *files, lambda_index, "--regions", rows).rows == expected
    pfpfm.Index.build(files).save(tmp_path / "whole.idx")
    pfpfm.index_reference(files, tmp_path / "1.idx", regions=rows)
    pfpfm.index_reference(tmp_path / "whole.idx", tmp_path / "2.idx", regions=rows)
    assert (tmp_path / "1.idx").read_bytes() == (tmp_path / "2.idx").read_bytes()


@pytest.mark.parametrize(
    ("line", "phrase"),
    [("chra\t1\t5", "no record is named 'chra'"), ("b\t490\t501", "beyond 'b', which has 500")],
)
def test_a_wrong_region_names_its_line(run, write, lambda_index, tmp_path, line, phrase):
    options = write(EVEN), "--regions", write(f"#x\na\t1\t9\n{line}\n"), "-o", tmp_path / "out"
    run("count", *options, lambda_index).refused("line 3", phrase)
    run("index", *options).refused("line 3", phrase)
    assert not (tmp_path / "out").exists()


def test_files_that_will_not_do(run, write, lambda_index):
    options = lambda_index, "--regions", write("a\t1\t9\n")
    run("count", write(FORMS["gzip"][:-20]), *options).refused("truncated")
    run("count", write(fastq(RECORDS.items())), *options).refused("FASTQ", "--regions")


@pytest.fixture
def pyfastx():
    return pytest.importorskip("pyfastx", reason="it has no wheel for Linux on ARM")


def test_regions_are_found_without_pyfastx(run, write, lambda_index, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyfastx", None)
    result = run("count", write(EVEN), lambda_index, "--regions", write("b"))
    assert result.rows == [("b", 0, 500, 1)]


@pytest.mark.parametrize("form", ["even lines", "gzip"])
def test_a_current_fxi_is_used(pyfastx, run, write, lambda_index, monkeypatch, form):
    path, opened, real = write(FORMS[form]), [], pyfastx.Fasta
    real(str(path))
    fxi = path.with_name(path.name + ".fxi")
    before = fxi.read_bytes()
    monkeypatch.setattr(pyfastx, "Fasta", lambda *a, **k: opened.append(k) or real(*a, **k))
    monkeypatch.setattr(regions, "read_reference", None)
    assert run("count", path, lambda_index, "--regions", write("b")).rows == [("b", 0, 500, 1)]
    assert (opened, fxi.read_bytes()) == ([{"memory_index": False}], before)


@pytest.mark.parametrize("fault", ["older", "newer", "garbage"])
def test_an_fxi_of_another_file_is_not(pyfastx, run, write, lambda_index, fault):
    path = write(">first\nACGT\n" + EVEN)
    pyfastx.Fasta(str(path))
    path.write_text(EVEN)
    if fault == "garbage":
        write("no database" * 100, path.name + ".fxi")
    os.utime(f"{path}.fxi", (0, 0) if fault == "older" else (2**31, 2**31))
    assert run("count", path, lambda_index, "--regions", write("a")).rows == [("a", 0, 700, 1)]


@pytest.mark.parametrize("form", ["even lines", "gzip"])
def test_a_longer_file_with_an_older_date_is_read_whole(pyfastx, run, write, lambda_index, form):
    pack = gzip.compress if form == "gzip" else bytes
    path = write(pack(fasta([("a", GENOME[:600])], 60).encode()))
    pyfastx.Fasta(str(path))
    time.sleep(0.02)  # beyond the grain of the file system's clock
    path.write_bytes(pack(fasta([("a", GENOME[:900])], 60).encode()))
    os.utime(path, (1000, 1000))
    assert run("count", path, lambda_index, "--regions", write("a")).rows == [("a", 0, 900, 1)]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_path_that_is_not_utf_8(pyfastx, run, write, lambda_index, tmp_path):
    pyfastx.Fasta(str(write(EVEN, "x.fa")))
    path = tmp_path / os.fsdecode(b"\xe9.fa")
    for ending in "", ".fxi":
        os.rename(tmp_path / f"x.fa{ending}", f"{path}{ending}")
    assert run("count", path, lambda_index, "--regions", write("a")).rows == [("a", 0, 700, 1)]


def test_a_primer_is_counted_as_its_scheme_spells_it(run, write, lambda_index):
    rows = [
        ("a", 0, 24, "left", 1, "+", "/5Biosg/" + GENOME[3000:3026]),
        ("a", 9100, 9000, "right", 1, "-", reverse_complement(GENOME[4000:4024])),
        ("a", 200, 224, "thick", 1, "+", 200),
    ]
    result = run(
        "count", write(EVEN), lambda_index, "--regions", write(bed(rows)), "--positions", 1
    )
    assert [(row[2], row[4].split(":", 1)[1]) for row in result.rows] == [
        (26, "+:3000"),
        (24, "-:4000"),
        (24, "+:200"),
    ]


def test_marks_of_phosphorothioates_bring_a_warning(run, write, lambda_index):
    result = run("count", write(f">p\n{GENOME[:20]}*{GENOME[20]}\n"), lambda_index)
    assert result.rows[0][3] == 0 and "phosphorothioate" in result.err
