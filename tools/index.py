"""pfpfm-index: build the index of a reference."""

import argparse
import os
import time
from collections.abc import Sequence

from pfpfm._base.errors import ParameterError
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W, P_RANGE, W_RANGE
from pfpfm._index.index import Index
from pfpfm._streams.output import check_writable, is_stream
from pfpfm._streams.paths import check_paths

from ._command import counted, new_parser, run_command
from ._options import add_references, add_threads, integer, memory_size
from ._progress import Progress


def build_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "index",
        "Build one index file from one or more references.",
        "pfpfm-index genome.fa.gz -o genome.idx",
    )
    parser.usage = "%(prog)s [options] REF... -o FILE"
    add_references(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="the index to write")
    add_threads(parser)
    parser.add_argument(
        "-w",
        type=integer(W_RANGE[0], W_RANGE[-1]),
        default=DEFAULT_W,
        metavar="N",
        help="length of the trigger strings that end phrases (default: %(default)s)",
    )
    parser.add_argument(
        "-p",
        type=integer(P_RANGE[0], P_RANGE[-1]),
        default=DEFAULT_P,
        metavar="N",
        help="one w-mer in p is a trigger; a larger p gives a smaller index (default: %(default)s)",
    )
    parser.add_argument(
        "--forward-only",
        action="store_true",
        help="index the given strand alone; such an index serves pfpfm-count only",
    )
    parser.add_argument(
        "--max-memory",
        type=memory_size,
        metavar="SIZE",
        help="memory that the build may use, such as 16G (default: what is available)",
    )
    return parser


def run(arguments: argparse.Namespace) -> str:
    started = time.monotonic()
    if arguments.output == "-":
        raise ParameterError("an index is written to a file, not to standard output")
    check_paths(arguments.references, [arguments.output])
    check_writable(arguments.output)
    with Progress(arguments.quiet) as progress:
        index = Index.build(
            arguments.references,
            w=arguments.w,
            p=arguments.p,
            forward_only=arguments.forward_only,
            threads=arguments.threads,
            max_memory=arguments.max_memory,
            progress=progress,
        )
    index.save(arguments.output)
    lengths = index._searcher.record_lengths
    size = "" if is_stream(arguments.output) else f"{os.path.getsize(arguments.output):,} bytes; "
    seconds = time.monotonic() - started
    return f"{counted(len(lengths), 'record')}, {lengths.sum():,} bases; {size}{seconds:.1f} s"


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
