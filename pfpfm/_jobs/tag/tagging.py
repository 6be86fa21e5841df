"""The job of pfpfm-tag."""

from __future__ import annotations

from dataclasses import dataclass, field
from string import ascii_letters
from typing import TYPE_CHECKING

import numpy as np

from pfpfm import __version__
from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._base.ranges import require_positive
from pfpfm._base.spans import Bytes, Spans
from pfpfm._formats.reads.chunk import RECORD, Chunk, Records
from pfpfm._formats.reads.scanner import scan
from pfpfm._formats.reads.selection import interleave
from pfpfm._formats.sam.header import Header
from pfpfm._formats.sam.read_groups import ReadGroups
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run, seed_metrics
from pfpfm._jobs.options import PAIR_KEYWORDS, Output, PairOptions, Path, Paths
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._jobs.tag.tag_writer import add_tags
from pfpfm._pipeline.templates import Templates
from pfpfm._reports.summary import Summary
from pfpfm._reports.tally import Tally
from pfpfm._search.groups.call_rule import CallRule, RuleName
from pfpfm._search.searcher import Searcher
from pfpfm._search.seeded_reads import SeededReads
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNALIGNED_HEADER = Header(b"@HD\tVN:1.6\tSO:unsorted\n")
_UNALIGNED_PAIRS_HEADER = Header(b"@HD\tVN:1.6\tSO:unsorted\tGO:query\n")
_BOTH_UNMAPPED = 0x4 | 0x8
_BAM_FLAG_OFFSET = 18


@with_shared_help(PAIR_KEYWORDS)
def tag_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    min_length: int = MIN_LENGTH,
    min_count: int = 1,
    seed_arrays: bool = False,
    tag_prefix: str = "x",
    rule: RuleName = "likelihood",
    confidence: float = 0.0,
    compression_level: int | None = None,
    command_line: str = "pfpfm.tag_reads",
    **options: Unpack[PairOptions],
) -> Summary:
    """Write every record with tags that describe its matches. FASTQ and FASTA become BAM.

    Args:
        min_length: The shortest seed, in bases.
        min_count: How often a stretch must occur to be a seed.
        seed_arrays: Add the start, end and count of each seed.
        tag_prefix: The first letter of the tags.
        rule: "likelihood" weighs a stretch by the share of a group's genomes that hold it.
            "covered" picks the group whose seeds cover most of the read.
        confidence: Name a species only if its seeds cover this share of the read.
        compression_level: From 0 to 9. The default is 1, which is fast.
        command_line: Goes into the header's @PG line.
    """
    require_positive(min_count=min_count)
    calls = CallRule(min_length, MIN_COMPLEXITY, rule, confidence)
    if len(tag_prefix) != 1 or tag_prefix not in ascii_letters:
        raise ParameterError(f"--tag-prefix: {tag_prefix!r} is not a single letter")

    def work(run: Run) -> None:
        (default, written, _), header = run.reads.survey, run.reads.header()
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
            run.searcher, run.tally, calls, min_count, tag_prefix, seed_arrays, read_groups
        )
        run.each_with_mates(
            lambda templates: [(sink, tagger.tagged_templates(templates))], whole_templates=False
        )

    job = Job(
        "tag",
        work,
        [output],
        PAIR_KEYWORDS,
        seed_metrics,
        min_length=min_length,
        compression_level=compression_level,
    )
    return run_job(job, reads, index, options)


@dataclass
class Tagger:
    searcher: Searcher
    tally: Tally
    calls: CallRule
    min_count: int
    prefix: str
    with_arrays: bool
    read_groups: ReadGroups = field(default_factory=ReadGroups)

    def tagged_templates(self, templates: Templates) -> Bytes:
        chunks = templates.as_sam_pairs()
        if len(chunks) == 1:
            return self.tagged(chunks[0])
        firsts, seconds = (_with_pair_flags(self.tagged(chunk), chunk) for chunk in chunks)
        return interleave(*firsts, *seconds, np.ones(len(firsts[1]), np.uint8))

    def tagged(self, chunk: Chunk) -> memoryview:
        """Return SAM records for SAM, and BAM records for everything else."""
        reads = chunk.sequences()
        seeds = self.searcher.seeds(reads, self.calls.min_length, self.min_count)
        seeded = SeededReads(reads, *seeds)
        self.tally.add_seeded(seeded, chunk.is_read)
        counts = self.searcher.count(reads)
        measures = np.column_stack((counts, seeded.seed_counts, seeded.longest, seeded.covered))
        groups = self._groups(reads) if self.searcher.has_groups else None
        if chunk.format not in ALIGNMENT_FORMATS:
            self.read_groups.warn_of_others(chunk)
            chunk = chunk.as_unaligned_bam(reads)
        with chunk.errors_reported():
            return add_tags(chunk, measures, seeded, ord(self.prefix), self.with_arrays, groups)

    def _groups(self, reads: Spans) -> Spans:
        groups = self.searcher.groups
        nodes = self.calls.nodes(groups, self.calls.evidence(groups, [reads]))
        labels, starts, ends = groups.tree.ascii_label_spans
        return Spans(labels, starts[nodes], ends[nodes])


def _with_pair_flags(bam: memoryview, mates: Chunk) -> tuple[memoryview, Records]:
    """Flag the BAM records that were made of these mates, and return where they lie."""
    records = np.empty(len(mates.records) + 1, RECORD)
    scan(Format.BAM, bam, True, 1, records)
    flag_places = records["start"][:-1] + _BAM_FLAG_OFFSET
    np.frombuffer(bam, np.uint8)[flag_places] = mates.records["flag"] | _BOTH_UNMAPPED
    return bam, records[:-1]
