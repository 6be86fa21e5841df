"""Real data from public repositories, whose checkouts the user keeps in one folder."""

import os
from pathlib import Path

from benchmarks.errors import MissingProgramError


def published(repository: str, path: str) -> Path:
    """A file or folder of the checkout of `repository`, which is owner/name on GitHub."""
    folder = os.environ.get("PFPFM_BENCH_DATA")
    found = Path(folder or "", repository.partition("/")[2], path)
    if not folder or not found.exists():
        raise MissingProgramError(
            f"{path} of the repository {repository} is absent; "
            "clone it into the folder that PFPFM_BENCH_DATA names"
        )
    return found
