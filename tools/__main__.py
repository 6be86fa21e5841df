"""Run one of the commands as `pfpfm NAME`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "index": "build the index of a reference",
    "count": "count the occurrences of each read",
    "seed": "list the maximal exact matches of each read",
    "tag": "write reads as BAM, with tags that describe their matches",
    "filter": "keep or remove the reads that match",
    "map": "place each read by a chain of its seeds",
    "classify": "give each read the group that fits it best",
    "profile": "estimate what a sample is made of",
    "inspect": "describe or check an index",
    "tune": "measure which index parameters suit a reference",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments and arguments[0] in COMMANDS:
        status: int = import_module(f"pfpfm_tools.{arguments[0]}").main(arguments[1:])
        return status

    from pfpfm import __version__

    listing = "\n".join(f"  {name:10}{job}" for name, job in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="pfpfm",
        usage="pfpfm COMMAND [options]",
        description=f"Exact matching of sequencing reads against genomes.\n\ncommands:\n{listing}",
        epilog="example:\n  pfpfm index ref.fa -o ref.idx\n  pfpfm seed reads.fq.gz ref.idx\n\n"
        "Each command has its own --help.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pfpfm {__version__}")
    if not arguments:
        parser.print_help(sys.stderr)
        return 2
    parser.parse_known_args(arguments[:1])
    parser.error(f"no command {arguments[0]!r}; choose from {', '.join(COMMANDS)}")


if __name__ == "__main__":
    sys.exit(main())
