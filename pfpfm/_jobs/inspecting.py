"""The job of pfpfm-inspect."""

import os
import time
from collections.abc import Iterable, Iterator
from json import dumps
from typing import Any

from pfpfm._base.errors import ParameterError
from pfpfm._formats.folders import sequence_files
from pfpfm._formats.sink import Outputs
from pfpfm._index.identity import require_index_of
from pfpfm._index.index import Index
from pfpfm._jobs.options import Output, Path, Paths, as_paths, as_target, paths_among, thread_count
from pfpfm._pipeline.index_argument import Progress, index_paths, load_index
from pfpfm._reports.summary import Summary
from pfpfm._streams.paths import check_paths
from pfpfm._streams.sniff import REFERENCE_FORMATS

_RECORDS_SHOWN = 30


def inspect_index(
    index: Index | Path,
    output: Output,
    *,
    json: bool = False,
    verify: bool = True,
    against: Paths | None = None,
    recursive: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Write a description of an index, and check it.

    Args:
        index: An `Index`, or its file.
        output: A path, "-" or a binary file.
        json: Write JSON, with every record, in place of a report to read.
        verify: Test the checksums.
        against: The reference files that the index should be made of, in order.
        recursive: A folder stands for its subfolders too.
        threads: By default the usable CPUs, up to 8.
        progress: Is called with the name of a phase, the work done, and its total or 0.

    Returns:
        A `Summary` with the fields of the JSON report, and `verified`: whether the checksums were
            tested, or None if no index file was read.

    Raises:
        InputError: The index is damaged, or differs from `against`.
    """
    started = time.monotonic()
    given = index if isinstance(index, Index) else os.fspath(index)
    references = sequence_files(as_paths(against), REFERENCE_FORMATS, recursive)
    if references and not verify:
        raise ParameterError("--against vouches for the whole index, so it needs the checksums")
    check_paths([*index_paths(given), *references], paths_among([output]))
    with Outputs() as outputs:
        sink = outputs.table(as_target(output))
        shown = None if sink.is_terminal else progress
        loaded = load_index(given, verify, thread_count(threads), shown, recursive)
        if references:
            name = given if isinstance(given, str) else "the index"
            require_index_of(loaded._searcher, name, references)
        report = _report(loaded)
        text = dumps(report, indent=1) if json else "\n".join(_lines(report))
        sink.write(sink.encode(f"{text}\n".encode(errors="surrogateescape")))
        outputs.finish()
    was_read = loaded._file and loaded is not given
    return Summary(report | {"verified": verify if was_read else None}, time.monotonic() - started)


def _report(index: Index) -> dict[str, Any]:
    searcher = index._searcher
    sections = searcher.section_sizes()
    statistics = searcher.statistics()
    return {
        "format_version": index._format_version,
        "layout": index.layout,
        "compact": index.compact,
        "w": index.w,
        "p": index.p,
        "forward_only": index.forward_only,
        "bases": int(searcher.record_lengths.sum()),
        "unambiguous_bases": statistics.pop("bases"),
        "bytes": sum(sections.values()),
        "statistics": statistics,
        "sections": sections,
        "records": [record._asdict() for record in index.records],
    } | ({"groups": _groups(index)} if searcher.has_groups else {})


def _groups(index: Index) -> list[dict[str, Any]]:
    groups = index._searcher.groups
    rows = zip(index.groups, groups.tree.group_sizes.tolist(), groups.genomes.tolist(), strict=True)
    return [dict(zip(("name", "records", "genomes"), row, strict=True)) for row in rows]


def _lines(report: dict[str, Any]) -> Iterator[str]:
    records, size = report["records"], report["bytes"]
    overview = [
        *((name, report[name]) for name in ("format_version", "layout", "w", "p")),
        ("compact", "yes" if report["compact"] else "no"),
        ("strands", "forward" if report["forward_only"] else "both"),
        ("records", len(records)),
        *((name, report[name]) for name in ("bases", "unambiguous_bases", "bytes")),
        ("bytes_per_base", f"{size / report['bases']:.2f}"),
    ]
    sections = sorted(report["sections"].items(), key=lambda section: -section[1])
    yield from _block("Index", overview)
    yield from _block("\nStatistics", report["statistics"].items())
    yield from _block(
        "\nSections, in bytes", ((*each, f"{each[1] / size:.1%}") for each in sections)
    )
    yield from _listing("\nRecords, in bases", records)
    if "groups" in report:
        for unit in ("records", "genomes"):
            sizes = [{"name": each["name"], unit: each[unit]} for each in report["groups"]]
            yield from _listing(f"\nGroups, in {unit}", sizes)


def _listing(heading: str, rows: list[dict[str, Any]]) -> Iterator[str]:
    yield from _block(heading, (each.values() for each in rows[:_RECORDS_SHOWN]))
    if len(rows) > _RECORDS_SHOWN:
        yield f"  and {len(rows) - _RECORDS_SHOWN:,} more, which --json lists"


def _block(heading: str, rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """A name on the left of each line, and its values aligned on the right."""
    table = [[cell if isinstance(cell, str) else f"{cell:,}" for cell in row] for row in rows]
    name_width, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    yield heading
    for name, *values in table:
        yield "  ".join(["", name.ljust(name_width), *map(str.rjust, values, widths)])
