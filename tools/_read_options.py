"""What the commands on reads share: their arguments, and the start of their closing line."""

import argparse
import os
from collections.abc import Iterator

import pfpfm

from ._command import Call, counted, new_parser
from ._options import add_output, add_recursive, add_threads


def new_read_parser(
    name: str, call: Call, description: str, example: str, output: str
) -> argparse.ArgumentParser:
    parser = new_parser(name, call, description, example)
    parser.usage = "%(prog)s [options] {READS... | --batch SHEET} INDEX"
    parser.add_argument(
        "reads",
        nargs="*",
        metavar="READS",
        help="FASTA, FASTQ, SAM, BAM or CRAM files, or folders of them, read as one sample; "
        "- for standard input",
    )
    parser.add_argument(
        "index", metavar="INDEX", help="an index, or a reference to index in memory for this run"
    )
    add_output(parser, output)
    add_threads(parser)
    add_recursive(parser)

    inputs = parser.add_argument_group("input")
    inputs.add_argument(
        "--batch",
        metavar="SHEET",
        help="many samples in place of READS: a CSV or TSV sheet with the columns sample, fastq_1 "
        "and optionally fastq_2, or a folder whose subfolders or files are named for them; "
        "the outputs' paths then hold {sample}",
    )
    inputs.add_argument(
        "--reference", metavar="FASTA", help="the reference that decodes CRAM, and = in SEQ"
    )
    inputs.add_argument(
        "--no-verify",
        action="store_true",
        help="map the index without testing its checksums, for a few look-ups in a large one",
    )
    reports = parser.add_argument_group("reports")
    reports.add_argument(
        "--summary",
        metavar="FILE",
        help="write the totals to a .json, .tsv or (for MultiQC) _mqc.json file",
    )
    reports.add_argument(
        "--plot", metavar="FILE", help="draw the results in a .png, .svg or .pdf file"
    )
    reports.add_argument(
        "--sample", metavar="NAME", help="the name in these reports (default: from READS)"
    )
    return parser


def add_regions(parser: argparse.ArgumentParser) -> None:
    """For a job that takes QueryOptions."""
    parser.add_argument(
        "--regions", metavar="BED", help="take these intervals of a FASTA file as the reads"
    )


def add_pairs(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """For a job that takes PairOptions."""
    pairs = parser.add_argument_group("pairs in FASTQ or FASTA")
    pairs.add_argument("--interleaved", action="store_true", help="mates alternate in READS")
    pairs.add_argument(
        "--mate",
        action="append",
        metavar="READS2",
        help="the second read of each pair: a file or folder, or one for each of READS",
    )
    pairs.add_argument(
        "--no-name-check", action="store_true", help="pair the reads by position alone"
    )
    return pairs


def totals_line(summary: pfpfm.Summary, own_totals: str = "") -> str:
    parts = (
        summary.samples and counted(len(summary.samples), "sample"),
        f"{counted(summary.reads, 'read')}, {summary.bases:,} bases",
        f"{summary.matched_reads:,} with a match ({summary.matched_percent:.2f}%)",
        own_totals,
        f"{summary.seconds:.1f} s",
    )
    return "\n".join([*_pairing_lines(summary), "; ".join(part for part in parts if part)])


def _pairing_lines(summary: pfpfm.Summary) -> Iterator[str]:
    for sample in summary.samples:
        if pairs := [" + ".join(map(os.path.basename, each)) for each in sample.paired_files]:
            yield " ".join(f"paired in sample {sample.sample!r}: {', '.join(pairs)}".splitlines())


def seeds_line(summary: pfpfm.Summary, _arguments: argparse.Namespace) -> str:
    covered = f"{summary.covered_percent:.2f}% of the bases"
    return totals_line(summary, f"{counted(summary.seeds, 'seed')}, covering {covered}")
