"""The public face of an index."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, BinaryIO, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import IndexFileError, ParameterError
from pfpfm._base.machine import default_threads, usable_memory
from pfpfm._base.spans import Spans
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W, Settings
from pfpfm._core.contents import Contents
from pfpfm._index.file import FORMAT_VERSION, read_index, write_index
from pfpfm._index.match_rule import MatchRule
from pfpfm._index.python_inputs import BATCH_BYTES, Bases, Path, batches
from pfpfm._index.reference_parts import Reference, reference_blocks
from pfpfm._index.searcher import Searcher

Method = Literal["auto", "phrases", "chars"]
Layout = Literal["auto", "plain", "runs"]
Result = TypeVar("Result")

_SEED_ROW = np.dtype([(field, np.int64) for field in ("read", "start", "end", "count")])


class Hit(NamedTuple):
    """An occurrence. `start` is its leftmost base on the forward strand, from 0."""

    record: str
    strand: str
    start: int


class Seed(NamedTuple):
    """A super-maximal exact match of read[start:end], which occurs `count` times."""

    start: int
    end: int
    count: int  # type: ignore[assignment]


class Placement(NamedTuple):
    """A chain of seeds that puts read[start:end] at record[record_start:record_end].

    The seeds match `matches` of its `block_length` bases. A placement that is not `primary` is
    another place for a stretch that has a better one.
    """

    start: int
    end: int
    strand: str
    record: str
    record_start: int
    record_end: int
    matches: int
    block_length: int
    quality: int
    primary: bool
    seeds: int
    score: int


class Classification(NamedTuple):
    """A read's group, or None if it has no seed; the best score, and the next lower one."""

    group: str | None
    covered: int
    runner_up: int


class Record(NamedTuple):
    """A sequence of the reference. Its length includes ambiguous bases."""

    name: str
    length: int


class Index:
    """A PFP-FM index of a reference. Make one with `build` or `open`.

    An index never changes, may be shared between threads, and releases the GIL while it searches.

    >>> index = Index.build([("chr1", "GATTACAGATTACA")])
    >>> index.count("GATTACA"), index.locate("TGTAATC", limit=5)[1]
    (2, Hit(record='chr1', strand='-', start=7))
    >>> index.seeds("CCTACAGATCC", min_length=5)
    [Seed(start=2, end=9, count=1)]
    """

    def __init__(self, _contents: Contents, _file: tuple[str, int] | None = None, /) -> None:
        if not isinstance(_contents, Contents):
            raise TypeError("make an index with Index.build or Index.open")
        self._searcher = Searcher(_contents)
        self._file = _file  # its absolute path and identity
        self._format_version = FORMAT_VERSION

    @classmethod
    def build(
        cls,
        source: Reference,
        *,
        w: int = DEFAULT_W,
        p: int = DEFAULT_P,
        forward_only: bool = False,
        layout: Layout = "auto",
        groups: Path | Mapping[str, str] | None = None,
        group_by: Literal["file", "record"] | None = None,
        threads: int | None = None,
        max_memory: int | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> "Index":
        """Index files, other indexes, (name, sequence) pairs or SeqRecords.

        Triggers are `w` bases long, and about one window in `p` is a trigger. The "runs" layout
        suits collections of near-copies, and "auto" picks it for them. `max_memory` is in bytes
        and defaults to what the machine allows. `progress` is called with a phase's name, the work
        done and its total, which is 0 when unknown. `groups` is a table or a mapping that gives the
        group of each record or file, and `group_by` needs neither.
        """
        from pfpfm._build.builder import build_index
        from pfpfm._index.grouping import Grouping

        threads = default_threads() if threads is None else _checked_threads(threads)
        limit = usable_memory() if max_memory is None else max_memory
        settings = Settings(w, p, forward_only, layout)
        grouping = Grouping(groups, group_by)
        blocks, name = reference_blocks(source, grouping.origins)
        contents = build_index(blocks, name, settings, threads, limit, progress)
        return cls(grouping.applied(contents, threads, progress))

    @classmethod
    def open(cls, path: Path, *, verify: bool = True) -> "Index":
        """Read an index and check its checksums or, with `verify=False`, map it unchecked."""
        return cls._open(path, verify, default_threads())

    @classmethod
    def _open(cls, path: Path, verify: bool, threads: int) -> "Index":
        contents, identity, version = read_index(os.fspath(path), verify=verify, threads=threads)
        index = cls(contents, (os.path.abspath(path), identity))
        index._format_version = version
        return index

    def save(self, path: Path) -> None:
        """Write the index. The file appears, or replaces an earlier one, only once it is whole."""
        from pfpfm._streams.output import atomic_output

        with atomic_output(path) as file:
            identity = self._write(file)
        self._file = os.path.abspath(path), identity

    def _write(self, file: BinaryIO) -> int:
        return write_index(self._searcher.contents, file)

    @property
    def w(self) -> int:
        """The length of a trigger string."""
        return self._searcher.contents.parameters.w

    @property
    def p(self) -> int:
        """The expected distance between triggers."""
        return self._searcher.contents.parameters.p

    @property
    def forward_only(self) -> bool:
        """Whether the index lacks the reverse strand."""
        return self._searcher.contents.parameters.forward_only

    @property
    def layout(self) -> Literal["plain", "runs"]:
        """The layout that the build was given, or chose."""
        return "runs" if self._searcher.contents.parameters.layout == "runs" else "plain"

    @cached_property
    def records(self) -> Sequence[Record]:
        """The reference's records, in order."""
        lengths = self._searcher.record_lengths.tolist()
        return tuple(Record(self._name(i), length) for i, length in enumerate(lengths))

    @property
    def groups(self) -> Sequence[str]:
        """The paths of the groups that have records, in the tree's order. It may be empty."""
        return self._searcher.groups.tree.group_labels if self._searcher.has_groups else ()

    @property
    def record_groups(self) -> NDArray[np.int32]:
        """For each of `records`, the place of its group in `groups`."""
        return self._searcher.groups.tree.record_groups.copy()

    def _counter(self, iupac: bool) -> Searcher:
        if not iupac:
            return self._searcher
        from pfpfm._index.degenerate import DegenerateSearcher

        return DegenerateSearcher(self._searcher.contents)

    def _name(self, record: int) -> str:
        data, starts, ends = self._searcher.record_names
        return bytes(data[starts[record] : ends[record]]).decode(errors="surrogateescape")

    def count(self, pattern: Bases, *, method: Method = "auto") -> int:
        """Count the occurrences of the pattern and of its reverse complement."""
        return int(self._searcher.count(next(batches([pattern])), method)[0])

    def count_many(
        self,
        patterns: Iterable[Bases],
        *,
        iupac: bool = False,
        method: Method = "auto",
        threads: int = 1,
    ) -> NDArray[np.int64]:
        """Count each pattern, many times faster than a loop over `count`."""
        work, searcher = batches(patterns, BATCH_BYTES), self._counter(iupac)
        counts = _in_order(lambda spans: searcher.count(spans, method), work, threads)
        return np.concatenate([np.zeros(0, np.int64), *counts])

    def locate(
        self, pattern: Bases, limit: int | None = None, *, method: Method = "auto"
    ) -> list[Hit]:
        """List the occurrences in reference order. A `limit` picks the same ones every time."""
        most = self._searcher.contents.parameters.rows if limit is None else limit
        _, hits = self._searcher.locate(next(batches([pattern])), most, method)
        names = {record: self._name(record) for record in set(hits[:, 0].tolist())}
        return [Hit(names[record], "+-"[strand], start) for record, strand, start in hits.tolist()]

    def seeds(
        self, read: Bases, min_length: int = 31, *, min_count: int = 1, method: Method = "auto"
    ) -> list[Seed]:
        """List the read's super-maximal exact matches that occur at least `min_count` times."""
        return self.seeds_many([read], min_length, min_count=min_count, method=method)[0]

    def seeds_many(
        self,
        reads: Iterable[Bases],
        min_length: int = 31,
        *,
        min_count: int = 1,
        method: Method = "auto",
        threads: int = 1,
    ) -> list[list[Seed]]:
        """List each read's seeds, many times faster than a loop over `seeds`."""
        results = []
        for offsets, table in _in_order(
            lambda spans: self._searcher.seeds(spans, min_length, min_count, method),
            batches(reads, 4 * BATCH_BYTES),
            threads,
        ):
            seeds = list(map(Seed, *table.T.tolist()))
            results += [seeds[first:stop] for first, stop in pairwise(offsets.tolist())]
        return results

    def seed_table(
        self,
        reads: Iterable[Bases],
        min_length: int = 31,
        *,
        min_count: int = 1,
        method: Method = "auto",
        threads: int = 1,
    ) -> "np.recarray[Any, np.dtype[np.record]]":
        """Return all seeds as rows of read, start, end and count. Reads are numbered from 0."""
        parts, reads_before = [np.zeros((0, 4), np.int64)], 0
        for offsets, table in _in_order(
            lambda spans: self._searcher.seeds(spans, min_length, min_count, method),
            batches(reads, 4 * BATCH_BYTES),
            threads,
        ):
            numbers = np.arange(len(offsets) - 1) + reads_before
            reads_before += len(numbers)
            parts.append(np.column_stack((numbers.repeat(np.diff(offsets)), table)))
        return np.concatenate(parts).view(_SEED_ROW).ravel().view(np.recarray)

    def matches(
        self,
        read: Bases,
        min_length: int = 31,
        *,
        min_seeds: int = 1,
        min_coverage: float = 0.0,
        min_complexity: float = 0.5,
        sensitive: bool = False,
    ) -> bool:
        """Tell whether the read matches by the rule of `filter_reads`."""
        rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
        return bool(rule.matches(self._searcher, next(batches([read])))[0])

    def matches_many(
        self,
        reads: Iterable[Bases],
        min_length: int = 31,
        *,
        min_seeds: int = 1,
        min_coverage: float = 0.0,
        min_complexity: float = 0.5,
        sensitive: bool = False,
        threads: int = 1,
    ) -> NDArray[np.bool_]:
        """Give the verdict on each read, many times faster than a loop over `matches`."""
        rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
        work = batches(reads, 4 * BATCH_BYTES)
        verdicts = _in_order(lambda spans: rule.matches(self._searcher, spans), work, threads)
        return np.concatenate([np.zeros(0, np.bool_), *verdicts])

    def map(
        self,
        read: Bases,
        *,
        preset: Literal["hifi", "ont", "sr"] = "ont",
        min_length: int | None = None,
        max_count: int | None = None,
        secondary: int = 0,
    ) -> list[Placement]:
        """List the read's placements, the best first. `map_reads` is much faster for many."""
        from pfpfm._index.mapper import Mapper

        mapper = Mapper(self._searcher, preset, min_length, max_count, secondary)
        rows = (Placement(*row[1:]) for row in mapper.map(next(batches([read]))).tolist())
        return [
            row._replace(
                strand="+-"[int(row.strand)],
                record=self._name(int(row.record)),
                primary=bool(row.primary),
            )
            for row in rows
        ]

    def count_by_group(
        self,
        patterns: Iterable[Bases],
        *,
        iupac: bool = False,
        method: Method = "auto",
        threads: int = 1,
    ) -> NDArray[np.int64]:
        """Count each pattern in each of `groups`. With `iupac`, codes stand for sets of bases."""
        from pfpfm._index.group_searcher import as_matrix

        width = len(self._searcher.groups.tree.group_nodes)
        counts = self._counter(iupac).by_group
        matrices = _in_order(
            lambda spans: as_matrix(counts(spans, method), len(spans.starts), width),
            batches(patterns),
            threads,
        )
        return np.concatenate([np.zeros((0, width), np.int64), *matrices])

    def classify_many(
        self,
        reads: Iterable[Bases],
        min_length: int = 31,
        *,
        min_complexity: float = 0.5,
        threads: int = 1,
    ) -> list[Classification]:
        """Give each read the group whose seeds cover most of it, or the ancestor of a tie."""
        groups = self._searcher.groups
        labels = [*groups.tree.labels[:-1], None]
        tables = _in_order(
            lambda spans: groups.classify([groups.evidence(spans, min_length, min_complexity)]),
            batches(reads, 4 * BATCH_BYTES),
            threads,
        )
        rows = (row for table in tables for row in table.tolist())
        return [Classification(labels[node], best, second) for node, best, second in rows]

    def __reduce__(self) -> tuple[Any, ...]:
        if self._file is None:
            raise ParameterError("an index is pickled by its path, so save it first")
        return _reopen, self._file

    def __repr__(self) -> str:
        return (
            f"<pfpfm.Index of {len(self._searcher.record_lengths):,} records and "
            f"{self._searcher.contents.parameters.bases:,} bases, w={self.w}, p={self.p}"
            f"{', forward only' if self.forward_only else ''}>"
        )


def _reopen(path: str, identity: int) -> Index:
    """Map the file, so that the processes of a pool share one copy and start at once."""
    index = Index.open(path, verify=False)
    if index._file != (path, identity):
        raise IndexFileError(f"{path}: the index was replaced after it was opened")
    return index


def _checked_threads(threads: int) -> int:
    if threads < 1:
        raise ParameterError(f"threads must be at least 1, not {threads}")
    return threads


def _in_order(
    search: Callable[[Spans], Result], work: Iterator[Spans], threads: int
) -> Iterator[Result]:
    if _checked_threads(threads) == 1:
        yield from map(search, work)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[Result]] = deque()
        for spans in work:
            pending.append(pool.submit(search, spans))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)
