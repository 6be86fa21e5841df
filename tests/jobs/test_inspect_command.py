import gzip
import json
import random

import pytest

import pfpfm
from pfpfm._formats.references import reference as reference_module

LONG = "".join(random.Random(1).choices("ACGT", k=3000))
RECORDS = [("one", LONG), ("empty", ""), ("gapped", "NNACGTRYACGGTN"), ("last", "GATTACA")]


def fasta(records):
    return "".join(f">{name} comment\n{bases}\n" for name, bases in records)


@pytest.fixture
def index(tmp_path):
    pfpfm.Index.build(RECORDS, w=4, p=8).save(tmp_path / "ref.idx")
    return tmp_path / "ref.idx"


@pytest.fixture(params=[1 << 20, 64], ids=["one block", "many blocks"])
def against(request, run, index, tmp_path, monkeypatch):
    monkeypatch.setattr(reference_module, "BLOCK_BYTES", request.param)

    def compare(*texts):
        options = []
        for number, text in enumerate(texts):
            path = tmp_path / f"ref{number}.dat"
            path.write_bytes(gzip.compress(text.encode()))
            options += ["--against", path]
        return run("inspect", *options, index)

    return compare


def test_json_describes_the_index(index, tmp_path, run):
    report = json.loads(run("inspect", index, "--json").out)
    assert report.pop("records") == [{"name": n, "length": len(bases)} for n, bases in RECORDS]
    assert 0.5 < report.pop("statistics")["phrases"] / (2 * 3000 / 8) < 2
    size = report.pop("bytes")
    assert size == sum(report.pop("sections").values())
    assert 0 < (tmp_path / "ref.idx").stat().st_size - size < 1 << 17
    assert report == {
        "format_version": 3,
        "layout": "plain",
        "compact": False,
        "w": 4,
        "p": 8,
        "forward_only": False,
        "bases": 3021,
        "unambiguous_bases": 3016,
    }


def test_text_report_shortens_a_long_list_of_records(tmp_path, run):
    records = [(f"r{number}", LONG[number:]) for number in range(35)]
    pfpfm.Index.build(records, forward_only=True).save(tmp_path / "many.idx")
    assert run("inspect", tmp_path / "many.idx", "-o", tmp_path / "report.txt").status == 0
    lines = [line.split() for line in (tmp_path / "report.txt").read_text().splitlines()]
    assert ["strands", "forward"] in lines
    assert ["records", "35"] in lines
    assert lines[-2] == ["r29", "2,971"]
    assert lines[-1][:3] == ["and", "5", "more,"]


def test_a_fasta_is_described_like_its_index(tmp_path, run):
    path = tmp_path / "ref.fa"
    path.write_bytes(b">caf\xe9\n" + LONG.encode())
    pfpfm.Index.build(path).save(tmp_path / "ref.idx")
    for options in ([], ["--json"]):
        for name in ("ref.fa", "ref.idx"):
            assert (
                run("inspect", tmp_path / name, "-o", tmp_path / f"{name}.out", *options).status
                == 0
            )
        assert (tmp_path / "ref.fa.out").read_bytes() == (tmp_path / "ref.idx.out").read_bytes()


def test_checksums_are_checked_unless_declined(index, tmp_path, run):
    path = tmp_path / "ref.idx"
    path.write_bytes(path.read_bytes().replace(b"gapped", b"gopped"))
    for options in ([], ["--verify"]):
        result = run("inspect", index, *options)
        result.refused("damaged")
        assert not result.out
    assert "not checked" in run("inspect", index, "--no-verify").err


def test_against_accepts_every_spelling_of_the_reference(against, tmp_path):
    respelled = [
        (name, bases.replace("R", "N").replace("T", "U").lower()) for name, bases in RECORDS
    ]
    assert "it is the index of" in against(fasta(respelled).replace("\n", "\r\n")).err
    assert "it is the index of" in against(fasta(RECORDS[:2]), fasta(RECORDS[2:])).err
    assert {path.suffix for path in tmp_path.iterdir()} == {".idx", ".dat"}


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([("one", LONG[:2500] + "N" + LONG[2501:]), *RECORDS[1:]], "has N at position 2500"),
        ([*RECORDS[:2], ("gapped", "NAACGTRYACGGTN"), RECORDS[3]], "has A at position 1 "),
        ([*RECORDS[:3], ("last", "GATTACC")], "'last' has C at position 6 (0-based), but A"),
        ([("one", LONG[:-1]), *RECORDS[1:]], "'one' has 2999 bases, but 3000"),
        ([("one", LONG + LONG), *RECORDS[1:]], "'one' has 6000 bases, but 3000"),
        ([RECORDS[0], ("empty", "N"), *RECORDS[2:]], "'empty' has 1 bases, but 0"),
        ([RECORDS[1], RECORDS[0], *RECORDS[2:]], "record 1 is 'empty', but 'one'"),
        ([*RECORDS, ("extra", "")], "'extra' is not in the index"),
        (RECORDS[:3], "records is 3, but 4"),
        ([], "records is 0, but 4"),
    ],
)
def test_against_names_the_first_difference(against, records, message):
    result = against(fasta(records))
    result.refused(message)
    assert not result.out


def test_the_report_cannot_replace_the_index(index, run):
    assert run("inspect", index, "-o", index).status == 1
    assert pfpfm.Index.open(index).count("GATTACA") >= 1


def test_against_needs_the_checksums(index, run):
    assert run("inspect", index, "--no-verify", "--against", "ref.fa").status == 2
