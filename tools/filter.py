"""pfpfm-filter: keep the reads that match a reference, or those that do not."""

import argparse
from collections.abc import Iterator, Sequence

from pfpfm._base.errors import ParameterError
from pfpfm._formats.reads import ReadFile
from pfpfm._formats.sink import Outputs, Sink, format_named_by
from pfpfm._jobs.filtering import Destination, Judge, NamedTemplates, deal
from pfpfm._reports.summary import Metrics
from pfpfm._run import templates
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format

from ._command import run_command
from ._options import add_compression_level, add_min_length, fraction, integer
from ._read_run import ReadRun, new_read_parser, start_run


def build_parser() -> argparse.ArgumentParser:
    parser = new_read_parser(
        "filter",
        "Write the reads that match the reference or, with --deplete, those that do not. "
        "Records come out as they went in; mates and the records of a template stay together.",
        "pfpfm-filter reads.fq.gz human.idx --deplete -o clean.fq.gz\n"
        "pfpfm-filter r1.fq.gz human.idx --mate r2.fq.gz --deplete \\\n"
        "    -o clean1.fq.gz --mate-output clean2.fq.gz",
        "the kept reads, in the input's format",
    )
    parser.add_argument("--deplete", action="store_true", help="keep the reads that do not match")
    parser.add_argument("--rejected", metavar="FILE", help="write the other reads here")
    add_compression_level(parser)
    add_min_length(parser)
    parser.add_argument(
        "--min-seeds",
        type=integer(1),
        default=1,
        metavar="N",
        help="informative seeds that a match needs (default: %(default)s)",
    )
    parser.add_argument(
        "--min-coverage",
        type=fraction,
        default=0.0,
        metavar="F",
        help="fraction of the read that they must cover (default: 0)",
    )
    parser.add_argument(
        "--min-complexity",
        type=fraction,
        default=0.5,
        metavar="F",
        help="a seed is informative if it has F x min(32, length - 2) distinct 3-mers; "
        "0 counts every seed (default: %(default)s)",
    )
    pairs = parser.add_argument_group("pairs in FASTQ or FASTA")
    layout = pairs.add_mutually_exclusive_group()
    layout.add_argument("--interleaved", action="store_true", help="mates alternate in READS")
    layout.add_argument("--mate", metavar="READS2", help="the second read of each pair")
    pairs.add_argument("--mate-output", metavar="FILE", help="the kept reads of READS2")
    pairs.add_argument("--mate-rejected", metavar="FILE", help="the other reads of READS2")
    return parser


def run(arguments: argparse.Namespace) -> str:
    _check_mate_options(arguments)
    paths = [
        (arguments.output, arguments.rejected),
        (arguments.mate_output, arguments.mate_rejected),
    ]
    with start_run(arguments, arguments.mate, [arguments.rejected, *paths[1]]) as job:
        formats = [reads.source.format for reads in job.inputs]
        if arguments.mate and any(kind in ALIGNMENT_FORMATS for kind in formats):
            raise ParameterError("--mate is for FASTQ and FASTA; SAM records name their mates")
        two_passes = formats[0] in ALIGNMENT_FORMATS and templates.needs_two_passes(job.reads)
        destinations = []
        for reads, pair in zip(job.inputs, paths, strict=False):
            kept, rejected = (_open(job.outputs, path, reads) for path in pair)
            destinations.append(
                Destination(rejected, kept) if arguments.deplete else Destination(kept, rejected)
            )
        judge = Judge(
            job.load_index(),
            job.tally,
            arguments.min_length,
            arguments.min_seeds,
            arguments.min_coverage,
            arguments.min_complexity,
        )
        if two_passes:
            by_name = NamedTemplates(judge)
            job.stream(job.reads.chunks(), by_name.gather)
            by_name.settle()
            job.read_again()
            verdicts, batches = by_name.verdicts, templates.single_reads(job.reads)
        else:
            verdicts, batches = judge.verdicts, _batches(job, arguments.interleaved)
        job.stream(
            batches,
            lambda batch: deal(batch, verdicts, destinations, job.tally),
            "writing" if two_passes else "matching",
        )
        return _report(job, arguments.deplete)


def _check_mate_options(arguments: argparse.Namespace) -> None:
    if (arguments.mate is None) != (arguments.mate_output is None):
        raise ParameterError("--mate and --mate-output go together")
    if (arguments.mate is None or arguments.rejected is None) != (arguments.mate_rejected is None):
        raise ParameterError("--mate-rejected goes with --mate and --rejected, which need it")


def _open(outputs: Outputs, path: str | None, reads: ReadFile) -> Sink | None:
    if path is None:
        return None
    written, default = reads.record_format, reads.source.format
    if default is Format.EMPTY and format_named_by(path) in ALIGNMENT_FORMATS:
        written = default = Format.BAM
    return outputs.records(path, written, default, reads.header.encode(written))


def _batches(job: ReadRun, interleaved: bool) -> Iterator[templates.Batch]:
    if job.reads.source.format in ALIGNMENT_FORMATS:
        return templates.adjacent_records(job.reads)
    if len(job.inputs) == 2:
        return templates.mate_pairs(*job.inputs)
    if interleaved:
        return templates.interleaved_pairs(job.reads)
    return templates.single_reads(job.reads)


def _report(job: ReadRun, deplete: bool) -> str:
    totals = job.tally.totals
    metrics: Metrics = {}
    for unit in ("reads", "bases"):
        matched, others = totals[f"matched_{unit}"], totals[unit] - totals[f"matched_{unit}"]
        metrics[f"kept_{unit}"] = others if deplete else matched
        metrics[f"rejected_{unit}"] = matched if deplete else others
    return job.report(metrics, f"{metrics['kept_reads']:,} kept")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser(), run, argv)
