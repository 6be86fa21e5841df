"""The job of pfpfm-classify."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from pfpfm._base.ranges import require_fraction
from pfpfm._formats.chunk import Chunk
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run
from pfpfm._jobs.options import Output, PairOptions, Path, Paths
from pfpfm._jobs.rows import LabelledRows
from pfpfm._reports.kraken import kraken_report
from pfpfm._reports.summary import Metrics, Summary, percent
from pfpfm._run.templates import Batch, each_alone

if TYPE_CHECKING:
    from typing_extensions import Unpack

_HEADER = b"#read\tlength\tgroup\tcovered\trunner_up\n"
_GROUP_COLUMN = 1
_PAIRED = 0x1


def classify_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    report: Output | None = None,
    min_length: int = 31,
    min_complexity: float = 0.5,
    no_header: bool = False,
    **options: Unpack[PairOptions],
) -> Summary:
    """Write a table of the group that fits each read or pair best, and Kraken's report of it."""
    require_fraction(min_complexity=min_complexity)

    def work(run: Run) -> None:
        sink = run.table(output, b"" if no_header else _HEADER)
        report_sink = None if report is None else run.table(report)
        classifier = _Classifier(run, min_length, min_complexity)
        if run.reads.survey.may_be_scattered:
            run.each_chunk(lambda chunk: ((sink, text) for text in classifier.single_rows(chunk)))
        else:
            run.each_batch(lambda batch: ((sink, text) for text in classifier.rows(batch)))
        if report_sink:
            text = kraken_report(run.searcher.groups.tree, classifier.by_node)
            report_sink.write(report_sink.encode(text))

    job = Job("classify", work, [output, report], PairOptions, _metrics, min_length=min_length)
    return run_job(job, reads, index, options)


class _Classifier:
    def __init__(self, run: Run, min_length: int, min_complexity: float) -> None:
        self._groups, self._tally = run.searcher.groups, run.tally
        self._rule = min_length, min_complexity
        self._lock = threading.Lock()
        self.by_node = np.zeros(len(self._groups.tree.labels), np.int64)

    def single_rows(self, chunk: Chunk) -> Iterator[memoryview]:
        """For SAM records in an order that may keep mates apart."""
        if (chunk.records["flag"] & _PAIRED).any():
            chunk.source.warn_once(
                "mates",
                "mates may lie apart here, so each is classified by itself; "
                "run samtools collate first to classify pairs",
            )
        return self._rows(each_alone(chunk.only_reads()), chunk.only_reads())

    def rows(self, batch: Batch) -> Iterator[memoryview]:
        named = batch.as_sam_pairs()[0] if len(batch.chunks) <= 2 else batch.chunks[0]
        if batch.suffixes:
            batch = Batch(batch.without_followers().apart(), np.arange(len(named.records)))
        elif not (is_read := named.is_read).all():
            named = named.only_reads()
            batch = Batch((named,), batch.templates[is_read])
        # A template's row bears its name without the number of a mate.
        records = named.records.copy()
        records["flag"] = 0
        return self._rows(batch, named._replace(records=records))

    def _rows(self, batch: Batch, named: Chunk) -> Iterator[memoryview]:
        _, firsts, templates = np.unique(batch.templates, return_index=True, return_inverse=True)
        mates = [self._groups.evidence(chunk.sequences(), *self._rule) for chunk in batch.chunks]
        verdicts = self._groups.classify(mates, templates)
        is_classified = verdicts[:, 0] >= 0
        verdicts[~is_classified, 0] = self._groups.tree.no_node
        for chunk, mate in zip(batch.chunks, mates, strict=True):
            is_read = chunk.is_read
            self._tally.add_reads(mate.lengths[is_read], is_classified[templates][is_read])
            self._tally.add_seed_histograms(mate, is_read)
        self._tally.add(fragments=len(firsts), classified=np.count_nonzero(is_classified))
        by_node = np.bincount(verdicts[:, 0], minlength=len(self.by_node))
        with self._lock:
            self.by_node += by_node
        lengths = np.bincount(templates, np.sum([mate.lengths for mate in mates], axis=0))
        numbers = np.column_stack((lengths.astype(np.int64), verdicts))
        return LabelledRows(named, firsts, numbers, _GROUP_COLUMN, self._groups.tree.label_spans)


def _metrics(totals: Counter[str]) -> Metrics:
    return {
        "fragments": totals["fragments"],
        "classified": totals["classified"],
        "classified_percent": percent(totals["classified"], totals["fragments"]),
    }
