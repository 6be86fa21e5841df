"""Send the records of a chunk to the outputs of pfpfm-filter, in their layout and format."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pfpfm._base.errors import ParameterError, warn
from pfpfm._formats.fastx.conversion import convert
from pfpfm._formats.reads.chunk import RECORD, Chunk, Mask, Records
from pfpfm._formats.reads.selection import interleave, select
from pfpfm._formats.sink import Sink, format_named_by
from pfpfm._jobs.job import Run
from pfpfm._jobs.options import Output
from pfpfm._pipeline.templates import Templates
from pfpfm._pipeline.threads import SinkText
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format


class _Outlet(NamedTuple):
    sink: Sink
    format: Format  # of the records that the sink is given
    converts: bool  # whether its name asks for that format


class Destination:
    """Where the kept reads go, or the rejected: one output for all mates, or one for each."""

    def __init__(self, run: Run, outputs: Sequence[Output]) -> None:
        reads = run.reads
        if len(outputs) > 1 and reads.survey.format in ALIGNMENT_FORMATS:
            raise ParameterError(
                "--mate-output is for FASTQ and FASTA; samtools fastq parts SAM's mates"
            )
        # A sheet may have single-end samples among its pairs.
        used = outputs[: max(len(reads.inputs), 1 + reads.is_paired)]
        self._outlets = [_open(run, output, mate) for mate, output in enumerate(used)]

    def texts(self, templates: Templates, chosen: Mask) -> Iterator[SinkText]:
        """`chosen` tells of each record number whether it goes here."""
        chunks, outlets = templates.chunks, self._outlets
        if len(chunks) < len(outlets):
            chunks, chosen = templates.apart(), chosen[::2].copy()
        flags = chosen.view(np.uint8)
        if len(chunks) == len(outlets):
            for chunk, outlet in zip(chunks, outlets, strict=True):
                yield outlet.sink, select(*_in_format(chunk, outlet), flags)
        else:
            firsts, seconds = (_in_format(chunk, outlets[0]) for chunk in chunks)
            yield outlets[0].sink, interleave(*firsts, *seconds, flags)


def _open(run: Run, output: Output, mate: int) -> _Outlet:
    target = run.target(output)
    default, written, _ = run.reads.survey
    if 0 < mate < len(run.reads.inputs):
        own = run.reads.inputs[mate].current.source.format
        default, written = (default, written) if own is Format.EMPTY else (own, own)
    named = format_named_by(target)
    converts = named is Format.FASTA or (named is Format.FASTQ and default in ALIGNMENT_FORMATS)
    if named and converts:
        written = default = named
    elif default is Format.EMPTY and named in ALIGNMENT_FORMATS:
        written = default = Format.BAM
    elif named is Format.FASTQ and default is Format.FASTA:
        message = f"{target}: FASTA has no qualities, so it stays FASTA despite this name"
        warn(message)
    header = run.reads.header().encode(written) if written in ALIGNMENT_FORMATS else b""
    sink = run.outputs.records(target, written, default, header)
    return _Outlet(sink, written, converts)


def _in_format(chunk: Chunk, outlet: _Outlet) -> tuple[memoryview, Records]:
    """Return a text, and the start and end of each record in it."""
    wanted = outlet.format
    if chunk.format is wanted:
        return chunk.text, chunk.records
    if not outlet.converts:
        raise chunk.source.error(
            f"this is {chunk.format.value}, and the output has {wanted.value} from another file; "
            "name the output .fasta to get FASTA from both"
        )
    is_sam, is_bam = chunk.format is Format.SAM, chunk.format is Format.BAM
    text, bounds = convert(chunk, chunk.sequences(), is_sam, is_bam, wanted is Format.FASTQ)
    records = np.zeros(len(chunk.records), RECORD)
    records["start"], records["end"] = bounds[:-1], bounds[1:]
    return text, records
