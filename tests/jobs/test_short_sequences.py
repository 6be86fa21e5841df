"""Reads and records that are too short to hold a seed do not go unnoticed."""

import json

import pytest
from sequence_files import GENOME, fasta


@pytest.mark.parametrize("command", ["seed", "tag", "filter"])
@pytest.mark.parametrize("unit", ["reads", "records"])
@pytest.mark.parametrize("short", [2, 3])
def test_most_are_too_short(run, write, tmp_path, command, unit, short):
    mixed = write(fasta((f"r{i}", GENOME[: 30 if i < short else 31]) for i in range(4)))
    long = write(fasta([("long", GENOME[:100])]))
    files = (mixed, long) if unit == "reads" else (long, mixed)
    result = run(command, *files, "-q", "--summary", tmp_path / "s.json")
    assert result.status == 0
    assert (f"3 of 4 {unit} are shorter" in result.err) if short == 3 else not result.err
    summary = json.loads((tmp_path / "s.json").read_text())
    assert summary[f"short_{unit}"] == summary["short_reads"] + summary["short_records"] == short
    assert not run(command, *files, "-q", "-l", 30).err
