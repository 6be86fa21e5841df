"""The shell examples of the manual run, on the bundled data."""

import os
import re
import shutil
import subprocess
import sysconfig

import pytest
from sequence_files import ROOT


def examples(page):
    """Return the sh blocks in which a line begins with a pfpfm command."""
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / page).read_text())
    return [block for block in blocks if re.search(r"(?m)^pfpfm", block)]


@pytest.mark.parametrize("page", ["README.md", "docs/recipes.md", "docs/samples.md"])
def test_examples_run(page, tmp_path):
    blocks = examples(page)
    assert blocks
    shutil.copytree(ROOT / "test-data", tmp_path / "test-data")
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    for block in blocks:
        if "samtools" in block and not shutil.which("samtools"):
            continue
        result = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", block],
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            capture_output=True,
        )
        assert result.returncode == 0, (block, result.stderr)
