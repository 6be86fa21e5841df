"""The job of pfpfm-index."""

import os
import time
from collections.abc import Sequence
from typing import Literal

from pfpfm._base.errors import ParameterError
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W
from pfpfm._formats.folders import sequence_files
from pfpfm._index.index import Index, Layout
from pfpfm._jobs.options import Path, Paths, as_paths, thread_count
from pfpfm._reports.summary import Summary
from pfpfm._run.index_argument import Progress
from pfpfm._streams.output import check_writable, is_stream
from pfpfm._streams.paths import check_paths
from pfpfm._streams.sniff import REFERENCE_FORMATS


def index_reference(
    references: Paths,
    output: Path,
    *,
    w: int = DEFAULT_W,
    p: int = DEFAULT_P,
    forward_only: bool = False,
    layout: Layout = "auto",
    regions: Path | None = None,
    groups: Path | None = None,
    group_by: Literal["file", "record"] | None = None,
    max_memory: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Build an index and save it. Unlike `Index.build`, this tries the output's path first."""
    started, output = time.monotonic(), os.fspath(output)
    if output == "-":
        raise ParameterError("an index is written to a file, not to standard output")
    files = sequence_files(as_paths(references), REFERENCE_FORMATS)
    check_paths([*files, *as_paths(regions), *as_paths(groups)], [output])
    check_writable(output)
    parts: Sequence[Path] = files
    if regions is not None:
        from pfpfm._formats.regions import restricted_files

        parts = restricted_files(files, os.fspath(regions))
    index = Index.build(
        parts,
        w=w,
        p=p,
        forward_only=forward_only,
        layout=layout,
        groups=groups,
        group_by=group_by,
        threads=thread_count(threads),
        max_memory=max_memory,
        progress=progress,
    )
    index.save(output)
    lengths = index._searcher.record_lengths
    figures = {
        "records": len(lengths),
        "bases": int(lengths.sum()),
        "layout": index.layout,
        "groups": len(index.groups),
        "bytes": None if is_stream(output) else os.path.getsize(output),
    }
    return Summary(figures, time.monotonic() - started)
