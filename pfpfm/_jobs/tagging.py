"""The job of pfpfm-tag."""

from __future__ import annotations

from dataclasses import dataclass, field
from string import ascii_letters
from typing import TYPE_CHECKING

import numpy as np

from pfpfm import __version__
from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._base.spans import Bytes, Spans
from pfpfm._formats.chunk import RECORD, Chunk, Records
from pfpfm._formats.header import Header
from pfpfm._formats.read_groups import ReadGroups
from pfpfm._formats.scanner import scan
from pfpfm._formats.selection import interleave
from pfpfm._index.index import Index
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run, seed_metrics
from pfpfm._jobs.options import Output, PairOptions, Path, Paths
from pfpfm._jobs.tag_writer import add_tags
from pfpfm._reports.summary import Summary
from pfpfm._reports.tally import Tally
from pfpfm._run.templates import Batch
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNALIGNED_HEADER = Header(b"@HD\tVN:1.6\tSO:unsorted\n")
_UNALIGNED_PAIRS_HEADER = Header(b"@HD\tVN:1.6\tSO:unsorted\tGO:query\n")
_BOTH_UNMAPPED = 0x4 | 0x8
_BAM_FLAG_OFFSET = 18


def tag_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    min_length: int = 31,
    min_count: int = 1,
    seed_arrays: bool = False,
    tag_prefix: str = "x",
    compression_level: int | None = None,
    command_line: str = "pfpfm.tag_reads",
    **options: Unpack[PairOptions],
) -> Summary:
    """Write every record with tags that describe its matches. FASTQ and FASTA become BAM.

    `command_line` goes into the header's @PG line.
    """
    require_positive(min_count=min_count)
    if len(tag_prefix) != 1 or tag_prefix not in ascii_letters:
        raise ParameterError(f"--tag-prefix: {tag_prefix!r} is not a single letter")

    def work(run: Run) -> None:
        default, written, header, _ = run.reads.survey
        read_groups = ReadGroups()
        if default not in ALIGNMENT_FORMATS:
            header = _UNALIGNED_PAIRS_HEADER if run.reads.is_paired else _UNALIGNED_HEADER
            written = default = Format.BAM
            files = (file for chain in run.reads.inputs for file in chain.look_ahead(False))
            read_groups = ReadGroups(files)
            header = read_groups.added_to(header)
        header = header.with_program("pfpfm-tag", __version__, command_line)
        sink = run.outputs.records(run.target(output), written, default, header.encode(written))
        tagger = Tagger(
            run.searcher, run.tally, min_length, min_count, tag_prefix, seed_arrays, read_groups
        )
        run.each_batch(lambda batch: [(sink, tagger.tagged_batch(batch))], whole_templates=False)

    job = Job(
        "tag",
        work,
        [output],
        PairOptions,
        seed_metrics,
        min_length=min_length,
        compression_level=compression_level,
    )
    return run_job(job, reads, index, options)


@dataclass
class Tagger:
    searcher: Searcher
    tally: Tally
    min_length: int
    min_count: int
    prefix: str
    with_arrays: bool
    read_groups: ReadGroups = field(default_factory=ReadGroups)

    def tagged_batch(self, batch: Batch) -> Bytes:
        chunks = batch.as_sam_pairs()
        if len(chunks) == 1:
            return self.tagged(chunks[0])
        firsts, seconds = (_with_pair_flags(self.tagged(chunk), chunk) for chunk in chunks)
        return interleave(*firsts, *seconds, np.ones(len(firsts[1]), np.uint8))

    def tagged(self, chunk: Chunk) -> memoryview:
        """Return SAM records for SAM, and BAM records for everything else."""
        reads = chunk.sequences()
        seeded = SeededReads(reads, *self.searcher.seeds(reads, self.min_length, self.min_count))
        self.tally.add_seeded(seeded, chunk.is_read)
        counts = self.searcher.count(reads)
        measures = np.column_stack((counts, seeded.seed_counts, seeded.longest, seeded.covered))
        groups = self._groups(reads) if self.searcher.has_groups else None
        if chunk.format not in ALIGNMENT_FORMATS:
            self.read_groups.warn_of_others(chunk)
            chunk = chunk.as_unaligned_bam(reads)
        with chunk.faults_reported():
            return add_tags(chunk, measures, seeded, ord(self.prefix), self.with_arrays, groups)

    def _groups(self, reads: Spans) -> Spans:
        groups = self.searcher.groups
        nodes = groups.classify([groups.evidence(reads, self.min_length, 0.5)])[:, 0]
        labels, starts, ends = groups.tree.ascii_label_spans
        return Spans(labels, starts[nodes], ends[nodes])


def _with_pair_flags(bam: memoryview, mates: Chunk) -> tuple[memoryview, Records]:
    """Flag the BAM records that were made of these mates, and return where they lie."""
    records = np.empty(len(mates.records) + 1, RECORD)
    scan(Format.BAM, bam, True, 1, records)
    flag_places = records["start"][:-1] + _BAM_FLAG_OFFSET
    np.frombuffer(bam, np.uint8)[flag_places] = mates.records["flag"] | _BOTH_UNMAPPED
    return bam, records[:-1]
