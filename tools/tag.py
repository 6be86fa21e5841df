"""pfpfm-tag: write every record with tags that describe its matches."""

import argparse
from collections.abc import Sequence
from string import ascii_letters

from pfpfm import __version__
from pfpfm._formats.header import Header
from pfpfm._jobs.tagging import Tagger
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format

from ._command import run_command
from ._options import add_compression_level, add_min_count, add_min_length
from ._read_run import new_read_parser, start_run

_UNALIGNED_HEADER = Header(b"@HD\tVN:1.6\tSO:unsorted\n")


def _letter(text: str) -> str:
    if len(text) != 1 or text not in ascii_letters:
        raise argparse.ArgumentTypeError(f"{text!r} is not a single letter")
    return text


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "tag",
        "Write every record with tags: xc, the count of the whole read; xn, its number of seeds; "
        "xl, its longest seed; xb, its bases covered by seeds. FASTQ and FASTA become unaligned "
        "BAM.",
        "pfpfm-tag calls.bam genome.idx -o tagged.bam",
        "the records; .sam, .bam or .cram picks the format",
    )
    add_min_length(parser)
    add_min_count(parser)
    parser.add_argument(
        "--seed-arrays",
        action="store_true",
        help="add the arrays xs, xe and xo: each seed's start, end and count",
    )
    parser.add_argument(
        "--tag-prefix",
        type=_letter,
        default="x",
        metavar="LETTER",
        help="the first letter of the tags (default: %(default)s)",
    )
    add_compression_level(parser)
    return parser


def run(arguments: argparse.Namespace) -> str:
    with start_run(arguments) as job:
        reads = job.reads
        if reads.source.format in ALIGNMENT_FORMATS:
            header, written, default = reads.header, reads.record_format, reads.source.format
        else:
            header, written, default = _UNALIGNED_HEADER, Format.BAM, Format.BAM
        header = header.with_program("pfpfm-tag", __version__, arguments.command_line)
        sink = job.outputs.records(arguments.output, written, default, header.encode(written))
        tagger = Tagger(
            job.load_index(),
            job.tally,
            arguments.min_length,
            arguments.min_count,
            arguments.tag_prefix,
            arguments.seed_arrays,
        )
        job.stream(reads.chunks(), lambda chunk: [(sink, tagger.tagged(chunk))])
        return job.report_seeds()


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
