"""pfpfm-inspect: describe an index, and check it."""

import argparse
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pfpfm._base.errors import ParameterError
from pfpfm._formats.sink import Outputs
from pfpfm._index.file import FORMAT_VERSION
from pfpfm._index.identity import require_index_of
from pfpfm._index.index import Index
from pfpfm._streams.paths import check_paths

from ._command import counted, new_parser, run_command
from ._index_argument import load_index
from ._options import add_output, add_threads

_RECORDS_SHOWN = 30


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "inspect",
        "Show an index's parameters, phrase statistics, size by section and records.",
        "pfpfm-inspect genome.idx --against genome.fa.gz",
    )
    parser.usage = "%(prog)s [options] INDEX"
    parser.add_argument(
        "index", metavar="INDEX", help="an index, or a reference to index in memory"
    )
    add_output(parser, "the report")
    parser.add_argument("--json", action="store_true", help="write JSON, with every record")
    parser.add_argument(
        "--verify",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="check every checksum (the default), or skip that for a quick look at a large index",
    )
    parser.add_argument(
        "--against",
        action="append",
        default=[],
        metavar="REF",
        help="check that this is the index of REF; repeat it for an index of several files",
    )
    add_threads(parser)
    return parser


def run(arguments: argparse.Namespace) -> str:
    if arguments.against and not arguments.verify:
        raise ParameterError("--against vouches for the whole index, so it needs the checksums")
    check_paths([arguments.index, *arguments.against], [arguments.output])
    with Outputs() as outputs:
        sink = outputs.table(arguments.output)
        index = load_index(
            arguments.index,
            verify=arguments.verify,
            threads=arguments.threads,
            quiet=arguments.quiet,
        )
        if arguments.against:
            require_index_of(index._searcher, arguments.index, arguments.against)
        report = _report(index)
        text = json.dumps(report, indent=1) if arguments.json else "\n".join(_lines(report))
        sink.write(sink.encode(f"{text}\n".encode(errors="surrogateescape")))
        outputs.finish()
    totals = [f"{counted(len(index.records), 'record')}, {report['bases']:,} bases"]
    if index._file:
        totals.append("the checksums are right" if arguments.verify else "checksums not checked")
    if arguments.against:
        totals.append(f"it is the index of {' and '.join(arguments.against)}")
    return "; ".join(totals)


def _report(index: Index) -> dict[str, Any]:
    searcher = index._searcher
    sections = searcher.section_sizes()
    statistics = searcher.statistics()
    return {
        "format_version": FORMAT_VERSION,
        "w": index.w,
        "p": index.p,
        "forward_only": index.forward_only,
        "bases": int(searcher.record_lengths.sum()),
        "unambiguous_bases": statistics.pop("bases"),
        "bytes": sum(sections.values()),
        "statistics": statistics,
        "sections": sections,
        "records": [record._asdict() for record in index.records],
    }


def _lines(report: dict[str, Any]) -> Iterator[str]:
    records, size = report["records"], report["bytes"]
    overview = [
        *((name, report[name]) for name in ("format_version", "w", "p")),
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
    yield from _block("\nRecords, in bases", (each.values() for each in records[:_RECORDS_SHOWN]))
    if len(records) > _RECORDS_SHOWN:
        yield f"  and {len(records) - _RECORDS_SHOWN:,} more, which --json lists"


def _block(heading: str, rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """A name on the left of each line, and its values aligned on the right."""
    table = [[cell if isinstance(cell, str) else f"{cell:,}" for cell in row] for row in rows]
    name_width, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    yield heading
    for name, *values in table:
        yield "  ".join(["", name.ljust(name_width), *map(str.rjust, values, widths)])


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
