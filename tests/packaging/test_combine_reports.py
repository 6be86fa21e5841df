"""The script of the Galaxy tool "pfpfm combine", on reports that pfpfm-classify writes."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import pfpfm

SCRIPT = Path(__file__).parents[2] / "galaxy_wrappers/tools/pfpfm/combine_reports.py"
GROUPS = {"a": "X;same", "b": "Y;same", "c": "Y", "d": "unclassified"}
BASES = {name: "".join(random.Random(name).choices("ACGT", k=100)) for name in "abcde"}


def fasta(path, names):
    path.write_text("".join(f">{name}\n{BASES[name]}\n" for name in names))
    return path


def combine(folder, reports, unit="reads"):
    listing = folder / "samples.json"
    listing.write_text(json.dumps([(name, str(path)) for name, path in reports.items()]))
    command = [sys.executable, SCRIPT, listing, unit, folder / "table.tsv"]
    return subprocess.run(command, capture_output=True, text=True)


def test_groups_are_matched_by_their_whole_path(tmp_path):
    index = pfpfm.Index.build(fasta(tmp_path / "ref.fa", "abcd"), groups=GROUPS)
    reports = {}
    for sample, reads in {"one": "aade", "tab\tbed": "abbc", "empty": ""}.items():
        reports[sample] = report = tmp_path / f"{len(reports)}.kreport"
        path = fasta(tmp_path / "reads.fa", reads)
        pfpfm.classify_reads(path, index, tmp_path / "groups.tsv", report=report)
    assert combine(tmp_path, reports).returncode == 0
    assert (tmp_path / "table.tsv").read_text().splitlines() == [
        "group\tone\ttab bed\tempty",
        "unclassified\t1\t0\t0",
        "root\t3\t4\t0",
        "X\t2\t1\t0",
        "X;same (X)\t2\t1\t0",
        "Y\t0\t3\t0",
        "Y;same (Y)\t0\t2\t0",
        "unclassified (group)\t1\t0\t0",
    ]
    assert combine(tmp_path, reports, "percent").returncode == 0
    assert "X\t50.0000\t25.0000\t0.0000\n" in (tmp_path / "table.tsv").read_text()


@pytest.mark.parametrize("text", ["", "#read\tlength\tgroup\n", "1.0\t1\t1\tS\t2\t    orphan\n"])
def test_another_table_is_refused_in_one_line(text, tmp_path):
    (tmp_path / "other.tsv").write_text(text)
    finished = combine(tmp_path, {"gut": tmp_path / "other.tsv"})
    assert finished.returncode == 1
    assert finished.stderr.startswith("gut: ") and finished.stderr.count("\n") == 1
    assert not (tmp_path / "table.tsv").exists()
