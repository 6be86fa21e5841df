"""The job of pfpfm-classify."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

import numpy as np

from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import ParameterError
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.fragments import Fragments, each_fragment
from pfpfm._jobs.job import Job, Run
from pfpfm._jobs.options import PAIR_KEYWORDS, Output, PairOptions, Path, Paths
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._jobs.tables.rows import KrakenRows, LabelledRows
from pfpfm._reports.kraken import kraken_report, taxon_ids
from pfpfm._reports.summary import Metrics, Summary, percent
from pfpfm._search.groups.call_rule import CallRule, RuleName

if TYPE_CHECKING:
    from typing_extensions import Unpack

_HEADER = b"#read\tlength\tgroup\tcovered\trunner_up\n"
_GROUP_COLUMN = 1


@with_shared_help(PAIR_KEYWORDS)
def classify_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    report: Output | None = None,
    min_length: int = MIN_LENGTH,
    min_complexity: float = MIN_COMPLEXITY,
    rule: RuleName = "likelihood",
    confidence: float = 0.0,
    format: Literal["tsv", "kraken"] = "tsv",
    no_header: bool = False,
    **options: Unpack[PairOptions],
) -> Summary:
    """Write a table of the group that each read or pair most likely came from.

    Args:
        report: Where to write the totals of each group, in Kraken's format.
        min_length: The shortest seed, in bases.
        min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
        rule: "likelihood" weighs a stretch by the share of a group's genomes that hold it.
            "covered" picks the group whose seeds cover most of the read.
        confidence: Name a species only if its seeds cover this share of the read.
        format: "tsv", or "kraken" for Kraken's five columns.
        no_header: Leave out the line of column names.
    """
    calls = CallRule(min_length, min_complexity, rule, confidence)
    if format not in ("tsv", "kraken"):
        raise ParameterError(f"--format must be tsv or kraken, not {format!r}")

    def work(run: Run) -> None:
        sink = run.table(output, b"" if no_header or format == "kraken" else _HEADER)
        report_sink = None if report is None else run.table(report)
        classifier = _Classifier(run, calls, format == "kraken")
        each_fragment(run, calls, lambda some: ((sink, text) for text in classifier.rows(some)))
        if report_sink:
            text = kraken_report(run.searcher.groups.tree, classifier.by_node)
            report_sink.write(report_sink.encode(text))

    job = Job("classify", work, [output, report], PAIR_KEYWORDS, _metrics, min_length=min_length)
    return run_job(job, reads, index, options)


class _Classifier:
    def __init__(self, run: Run, calls: CallRule, as_kraken: bool) -> None:
        self._groups, self._tally, self._calls = run.searcher.groups, run.tally, calls
        self._taxon_ids = taxon_ids(self._groups.tree) if as_kraken else None
        self._lock = threading.Lock()
        self.by_node = np.zeros(self._groups.tree.no_node + 1, np.int64)

    def rows(self, fragments: Fragments) -> Iterator[memoryview]:
        (evidence, named, firsts, _), tree = fragments, self._groups.tree
        verdicts = self._calls.verdicts(self._groups, evidence)
        nodes = verdicts[:, 0]
        fragments.add_to(self._tally, nodes >= 0)
        self._tally.add(classified=np.count_nonzero(nodes >= 0))
        nodes[nodes < 0] = tree.no_node
        by_node = np.bincount(nodes, minlength=len(self.by_node))
        with self._lock:
            self.by_node += by_node
        if self._taxon_ids is not None:
            columns = self._taxon_ids[nodes], evidence.lengths, verdicts[:, 1]
            return KrakenRows(named, firsts, np.column_stack(columns))
        numbers = np.column_stack((evidence.lengths, verdicts))
        return LabelledRows(named, firsts, numbers, _GROUP_COLUMN, tree.label_spans)


def _metrics(totals: Counter[str]) -> Metrics:
    return {
        "fragments": totals["fragments"],
        "classified": totals["classified"],
        "classified_percent": percent(totals["classified"], totals["fragments"]),
    }
