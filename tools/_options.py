"""Options and value types that several commands take."""

import argparse
import re
from collections.abc import Callable
from contextlib import suppress

MAX_THREADS = 256
MAX_NUMBER = 10**12


def integer(lowest: int, highest: int = MAX_NUMBER) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch(r"\d{1,20}", text) or not lowest <= int(text) <= highest:
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a whole number from {lowest:,} to {highest:,}"
            )
        return int(text)

    return parse


def number_up_to(highest: int, noun: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        with suppress(ValueError):
            if 0 <= float(text) <= highest:
                return float(text)
        raise argparse.ArgumentTypeError(f"{text!r} is not {noun} from 0 to {highest}")

    return parse


fraction = number_up_to(1, "a fraction")


def memory_size(text: str) -> int:
    """Read sizes such as 16G or 512MiB, in powers of 1024."""
    match = re.fullmatch(r"(?i)(\d{1,15}(?:\.\d+)?) ?(?:([KMGT])i?)?B?", text)
    if not match or not float(match[1]):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 16G or 500M")
    return int(float(match[1]) * 1024 ** " KMGT".index((match[2] or " ").upper()))


def add_references(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "references",
        nargs="+",
        metavar="REF",
        help="FASTA, GenBank, EMBL or 2bit files, or folders of them; - for standard input",
    )
    add_recursive(parser)


def add_recursive(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-r", "--recursive", action="store_true", help="a folder stands for its subfolders too"
    )


def add_output(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "-o", "--output", default="-", metavar="FILE", help=f"{what} (default: standard output)"
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-t",
        "--threads",
        type=integer(1, MAX_THREADS),
        metavar="N",
        help="threads to compute with (default: the usable CPUs, at most 8)",
    )


def add_min_length(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-l",
        "--min-length",
        type=integer(1),
        metavar="N",
        help="shortest seed, in bases (default: %(default)s)",
    )


def add_min_count(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-c",
        "--min-count",
        type=integer(1),
        metavar="N",
        help="a seed must occur at least this often (default: %(default)s)",
    )


def add_min_complexity(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--min-complexity",
        type=fraction,
        metavar="F",
        help="a seed is informative if it has F x min(32, length - 2) distinct 3-mers; "
        "0 counts every seed (default: %(default)s)",
    )


def add_table_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--positions",
        type=integer(1),
        metavar="N",
        help="give up to N positions of each match, as record:strand:start",
    )
    parser.add_argument(
        "--by-group",
        action="store_true",
        help="give a row for each group of the index in which a match occurs, with its count there",
    )
    add_no_header(parser)


def add_no_header(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-header", action="store_true", help="leave out the header line")


def add_compression_level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--compression-level",
        type=integer(0, 9),
        metavar="N",
        help="for BAM and compressed files, from 0 to 9 (default: 1, which is fast)",
    )


def add_call_rule(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rule",
        choices=("likelihood", "covered"),
        help="likelihood weighs a stretch by the share of a group's genomes that hold it; covered "
        "picks the group whose seeds cover most of the read (default: %(default)s)",
    )
    parser.add_argument(
        "--confidence",
        type=fraction,
        metavar="F",
        help="name a species only if its seeds cover this share of the read; "
        "try 0.5 for short reads and 0.25 for noisy long ones (default: %(default)s)",
    )
