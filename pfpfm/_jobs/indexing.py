"""The job of pfpfm-index."""

import os
import time
from collections.abc import Sequence
from typing import Literal

from pfpfm._base.errors import ParameterError
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W
from pfpfm._formats.folders import sequence_files
from pfpfm._index.index import Column, Index, Layout
from pfpfm._jobs.options import Path, Paths, as_paths, thread_count
from pfpfm._pipeline.index_argument import Progress
from pfpfm._reports.summary import Summary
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
    compact: bool = False,
    regions: Path | None = None,
    groups: Path | None = None,
    group_by: Literal["file", "record"] | None = None,
    group_column: Column | Sequence[Column] | None = None,
    name_column: Column | None = None,
    taxonomy: Path | None = None,
    recursive: bool = False,
    max_memory: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Build an index and save it. Unlike `Index.build`, this tries the output's path first.

    Args:
        references: A FASTA, GenBank, EMBL or 2bit file, an index or a folder, or several.
        output: The file to write. It appears only once it is whole.
        regions: A BED file of the only intervals to index.
        w: The length of a trigger, from 2 to 12.
        p: About one window in `p` is a trigger. With `compact`, the default is doubled.
        forward_only: Leave out the reverse strand. Such an index can only count and locate.
        layout: "runs" suits collections of near-copies, and "auto" picks it for them.
        compact: Build an index of about half the size, which gives the same answers more slowly.
        groups: A table that gives the group of each record or file.
        group_by: Make a group of each "file" or "record" instead.
        group_column: The table's column of groups, by heading or number. Several make a path.
        name_column: Its column of names.
        taxonomy: NCBI's taxdump. The groups are then taxon IDs.
        recursive: A folder stands for its subfolders too.
        max_memory: In bytes. By default, what the machine allows.
        threads: By default the usable CPUs, up to 8.
        progress: Is called with the name of a phase, the work done, and its total or 0.

    Returns:
        A `Summary` with `records`, `bases`, `layout`, `groups` and `bytes`.

    Raises:
        InputError: The reference or a table cannot be read.
        MemoryLimitError: The build does not fit. The message says what it needs.
        ParameterError: An argument is out of range, or does not suit another.
        OutputError: The file cannot be written.
    """
    started, output = time.monotonic(), os.fspath(output)
    if output == "-":
        raise ParameterError("an index is written to a file, not to standard output")
    files = sequence_files(as_paths(references), REFERENCE_FORMATS, recursive)
    check_paths([*files, *as_paths(regions), *as_paths(groups), *as_paths(taxonomy)], [output])
    check_writable(output)
    parts: Sequence[Path] = files
    if regions is not None:
        from pfpfm._formats.references.regions import restricted_files

        parts = restricted_files(files, os.fspath(regions))
    index = Index.build(
        parts,
        w=w,
        p=p,
        forward_only=forward_only,
        layout=layout,
        compact=compact,
        groups=groups,
        group_by=group_by,
        group_column=group_column,
        name_column=name_column,
        taxonomy=taxonomy,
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
