"""Give a job a sample's templates with their evidence, whatever the form of its reads."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._formats.reads.chunk import Chunk, Mask
from pfpfm._jobs.job import Run
from pfpfm._pipeline.templates import Templates, each_alone
from pfpfm._pipeline.threads import SinkText
from pfpfm._reports.tally import Tally
from pfpfm._search.groups.call_rule import CallRule
from pfpfm._search.groups.evidence import Evidence

_PAIRED = 0x1


class Fragments(NamedTuple):
    """Template i is named by record firsts[i] of `named`."""

    evidence: Evidence
    named: Chunk
    firsts: Integers
    is_read: Mask  # by read of the evidence

    def add_to(self, tally: Tally, is_matched: Mask) -> None:
        """`is_matched` is by template."""
        seeded, owners = self.evidence.seeded, self.evidence.owners
        tally.add_reads(seeded.lengths[self.is_read], is_matched[owners][self.is_read])
        tally.add_seed_histograms(seeded, self.is_read)
        tally.add(fragments=len(self.firsts))


def each_fragment(
    run: Run, rule: CallRule, process: Callable[[Fragments], Iterable[SinkText]]
) -> None:
    groups = run.searcher.groups

    def seed(templates: Templates, named: Chunk) -> Iterable[SinkText]:
        _, firsts, owners = np.unique(templates.numbers, return_index=True, return_inverse=True)
        evidence = rule.evidence(groups, [chunk.sequences() for chunk in templates.chunks], owners)
        is_read = np.concatenate([chunk.is_read for chunk in templates.chunks])
        return process(Fragments(evidence, named, firsts, is_read[evidence.order]))

    if run.reads.survey.may_be_scattered:
        run.each_chunk(lambda chunk: seed(*_each_alone(chunk)))
    else:
        run.each_with_mates(lambda templates: seed(*_with_mates(templates)))


def _each_alone(chunk: Chunk) -> tuple[Templates, Chunk]:
    """For SAM records in an order that may keep mates apart."""
    if (chunk.records["flag"] & _PAIRED).any():
        chunk.source.warn_once(
            "mates",
            "mates may lie apart here, so each is classified by itself; "
            "run samtools collate first to classify pairs",
        )
    return each_alone(chunk.only_reads()), chunk.only_reads()


def _with_mates(templates: Templates) -> tuple[Templates, Chunk]:
    named = templates.as_sam_pairs()[0] if len(templates.chunks) <= 2 else templates.chunks[0]
    if templates.suffixes:
        templates = Templates(templates.without_followers().apart(), np.arange(len(named.records)))
    elif not (is_read := named.is_read).all():
        named = named.only_reads()
        templates = Templates((named,), templates.numbers[is_read])
    # A template's row bears its name without the number of a mate.
    records = named.records.copy()
    records["flag"] = 0
    return templates, named._replace(records=records)
