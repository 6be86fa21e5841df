"""Galaxy shows column names from the wrappers, so they must be the ones the commands write."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import pfpfm

WRAPPERS = Path(__file__).parents[2] / "galaxy_wrappers/tools/pfpfm"


@pytest.mark.parametrize("command", ["count", "seed", "tag", "filter", "classify", "map"])
def test_summary_columns_are_named_as_written(command, tmp_path):
    summary = tmp_path / "summary.tsv"
    index = tmp_path / "reference.idx"
    pfpfm.index_reference(WRAPPERS / "test-data/reference.fa", index, group_by="record")
    inputs = [WRAPPERS / "test-data/reads.fastq", index]
    subprocess.run(
        [sys.executable, "-m", "pfpfm_tools", command, *inputs, "--summary", summary],
        capture_output=True,
        check=True,
    )
    shared = ElementTree.parse(WRAPPERS / "macros.xml").find("xml[@name='report_outputs']//action")
    wrapper = ElementTree.parse(WRAPPERS / f"pfpfm_{command}.xml")
    own = wrapper.find("outputs/expand[@macro='report_outputs']")
    named = shared.get("default").replace("@COLUMNS@", own.get("columns"))
    assert named.split(",") == summary.read_text().splitlines()[0].split("\t")
