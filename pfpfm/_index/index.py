"""The public face of an index."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.defaults import MIN_COMPLEXITY, MIN_LENGTH
from pfpfm._base.errors import IndexFileError, ParameterError
from pfpfm._base.machine import default_threads, usable_memory
from pfpfm._base.spans import Spans
from pfpfm._build.parameters import DEFAULT_P, DEFAULT_W, Settings
from pfpfm._core.contents import Contents
from pfpfm._index.file import FORMAT_VERSION, read_index, write_index
from pfpfm._index.python_inputs import CHUNK_BYTES, Bases, Path, span_chunks
from pfpfm._index.reference_inputs import HasIndex, Reference, reference_blocks
from pfpfm._search.groups.call_rule import CallRule, RuleName
from pfpfm._search.match_rule import MatchRule
from pfpfm._search.searcher import Searcher

if TYPE_CHECKING:
    from pfpfm._search.variants import VariantFinder

Method = Literal["auto", "phrases", "chars"]
Layout = Literal["auto", "plain", "runs"]
Column = str | int
Result = TypeVar("Result")

_NEAR_CHUNK_BYTES = 1 << 11  # of patterns with mismatches, so that even few keep threads busy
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
    """A read's group, or None if it has none.

    `covered` is the most bases that the seeds of any group cover, and `runner_up` the next lower
    such number.
    """

    group: str | None
    covered: int
    runner_up: int


class Record(NamedTuple):
    """A sequence of the reference. Its length includes ambiguous bases."""

    name: str
    length: int


class Index(HasIndex):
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
        compact: bool = False,
        groups: Path | Mapping[str, str] | None = None,
        group_by: Literal["file", "record"] | None = None,
        group_column: Column | Sequence[Column] | None = None,
        name_column: Column | None = None,
        taxonomy: Path | None = None,
        recursive: bool = False,
        threads: int | None = None,
        max_memory: int | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> "Index":
        """Build an index in memory.

        Args:
            source: A file, folder, index or record, or an iterable of these and of (name, sequence)
                pairs.
            w: The length of a trigger, from 2 to 12.
            p: About one window in `p` is a trigger. With `compact`, the default is doubled.
            forward_only: Leave out the reverse strand. Such an index can only count and locate.
            layout: "runs" suits collections of near-copies, and "auto" picks it for them.
            compact: Build an index of about half the size, which gives the same answers more
                slowly.
            groups: A table or a mapping that gives the group of each record or file.
            group_by: Make a group of each "file" or "record" instead.
            group_column: The table's column of groups, by heading or number. Several make a path.
            name_column: Its column of names.
            taxonomy: NCBI's taxdump. The groups are then taxon IDs.
            recursive: A folder stands for its subfolders too.
            max_memory: In bytes. By default, what the machine allows.
            threads: By default the usable CPUs, up to 8.
            progress: Is called with the name of a phase, the work done, and its total or 0.

        Raises:
            InputError: The reference or a table cannot be read.
            MemoryLimitError: The build does not fit. The message says what it needs.
            ParameterError: An argument is out of range, or does not suit another.
        """
        from pfpfm._build.builder import build_index
        from pfpfm._formats.tables.group_table import chosen_columns
        from pfpfm._index.grouping import Grouping

        threads = default_threads() if threads is None else _checked_threads(threads)
        limit = usable_memory() if max_memory is None else max_memory
        settings = Settings(w, p, forward_only, layout, compact)
        columns = chosen_columns(name_column, group_column, taxonomy is not None)
        grouping = Grouping(groups, group_by, columns, taxonomy)
        blocks, name = reference_blocks(source, grouping.origins, recursive)
        blocks = grouping.watching(blocks)
        return cls(build_index(blocks, name, settings, threads, limit, progress, grouping.applied))

    @classmethod
    def open(cls, path: Path, *, verify: bool = True) -> "Index":
        """Open the file of an index, of this or any earlier release.

        Args:
            path: The file.
            verify: Copy it into memory and test its checksums. Otherwise it is mapped at once, and
                a damaged file can give wrong answers.

        Raises:
            IndexFileError: The file is no index, is damaged, or has a newer format.
        """
        return cls._open(path, verify, default_threads())

    @classmethod
    def _open(cls, path: Path, verify: bool, threads: int) -> "Index":
        contents, identity, version = read_index(os.fspath(path), verify=verify, threads=threads)
        index = cls(contents, (os.path.abspath(path), identity))
        index._format_version = version
        return index

    def save(self, path: Path) -> None:
        """Write the index to `path`. The file appears only once it is whole.

        Raises:
            OutputError: The file cannot be written.
        """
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

    @property
    def compact(self) -> bool:
        """Whether the index was built to be small rather than fast."""
        return self._searcher.contents.parameters.compact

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

    def _finder(self, iupac: bool, mismatches: int | None) -> "VariantFinder":
        from pfpfm._search.variants import VariantFinder

        return VariantFinder(self._searcher, iupac, mismatches)

    def _name(self, record: int) -> str:
        data, starts, ends = self._searcher.record_names
        return bytes(data[starts[record] : ends[record]]).decode(errors="surrogateescape")

    def count(self, pattern: Bases, *, method: Method = "auto") -> int:
        """Return the number of occurrences of a pattern and of its reverse complement.

        Args:
            pattern: A str, bytes, or a record of Biopython, dnaio, pyfastx or pysam.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
        """
        return int(self._searcher.count(next(span_chunks([pattern])), method)[0])

    def count_many(
        self,
        patterns: Iterable[Bases],
        *,
        iupac: bool = False,
        mismatches: int = 0,
        method: Method = "auto",
        threads: int = 1,
    ) -> NDArray[np.int64]:
        """Return an array of the patterns' counts, many times faster than a loop over `count`.

        Args:
            patterns: Any iterable of what `count` takes.
            iupac: Read ambiguity codes as sets of bases.
            mismatches: Also count places that differ by up to this many substitutions, at most 4.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
            threads: The number to search with.

        Raises:
            InputError: A pattern is so short or ambiguous that it would match nearly everywhere.
        """
        work, finder = (
            span_chunks(patterns, _NEAR_CHUNK_BYTES if mismatches else CHUNK_BYTES),
            self._finder(iupac, mismatches or None),
        )
        counts = _in_order(lambda spans: finder.count(spans, method), work, threads)
        return np.concatenate([np.zeros(0, np.int64), *counts])

    def locate(
        self, pattern: Bases, limit: int | None = None, *, method: Method = "auto"
    ) -> list[Hit]:
        """Return a pattern's occurrences, in the order of the reference.

        Args:
            pattern: A str, bytes, or a record of Biopython, dnaio, pyfastx or pysam.
            limit: Return at most so many. Every call picks the same ones.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
        """
        most = self._searcher.contents.parameters.rows if limit is None else limit
        _, hits = self._searcher.locate(next(span_chunks([pattern])), most, method)
        names = {record: self._name(record) for record in set(hits[:, 0].tolist())}
        return [Hit(names[record], "+-"[strand], start) for record, strand, start in hits.tolist()]

    def seeds(
        self,
        read: Bases,
        min_length: int = MIN_LENGTH,
        *,
        min_count: int = 1,
        method: Method = "auto",
    ) -> list[Seed]:
        """Return a read's super-maximal exact matches, by their starts.

        Args:
            read: A str, bytes, or a record of Biopython, dnaio, pyfastx or pysam.
            min_length: The shortest seed, in bases.
            min_count: How often a stretch must occur to be a seed.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        return self.seeds_many([read], min_length, min_count=min_count, method=method)[0]

    def seeds_many(
        self,
        reads: Iterable[Bases],
        min_length: int = MIN_LENGTH,
        *,
        min_count: int = 1,
        method: Method = "auto",
        threads: int = 1,
    ) -> list[list[Seed]]:
        """Return a list of seeds for each read, many times faster than a loop over `seeds`.

        Args:
            reads: Any iterable of what `seeds` takes.
            min_length: The shortest seed, in bases.
            min_count: How often a stretch must occur to be a seed.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
            threads: The number to search with.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        results = []
        for offsets, table in _in_order(
            lambda spans: self._searcher.seeds(spans, min_length, min_count, method),
            span_chunks(reads, 4 * CHUNK_BYTES),
            threads,
        ):
            seeds = list(map(Seed, *table.T.tolist()))
            results += [seeds[first:stop] for first, stop in pairwise(offsets.tolist())]
        return results

    def seed_table(
        self,
        reads: Iterable[Bases],
        min_length: int = MIN_LENGTH,
        *,
        min_count: int = 1,
        method: Method = "auto",
        threads: int = 1,
    ) -> "np.recarray[Any, np.dtype[np.record]]":
        """Return all seeds as rows of read, start, end and count. Reads are numbered from 0.

        Args:
            reads: Any iterable of what `seeds` takes.
            min_length: The shortest seed, in bases.
            min_count: How often a stretch must occur to be a seed.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
            threads: The number to search with.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        parts, reads_before = [np.zeros((0, 4), np.int64)], 0
        for offsets, table in _in_order(
            lambda spans: self._searcher.seeds(spans, min_length, min_count, method),
            span_chunks(reads, 4 * CHUNK_BYTES),
            threads,
        ):
            numbers = np.arange(len(offsets) - 1) + reads_before
            reads_before += len(numbers)
            parts.append(np.column_stack((numbers.repeat(np.diff(offsets)), table)))
        return np.concatenate(parts).view(_SEED_ROW).ravel().view(np.recarray)

    def matches(
        self,
        read: Bases,
        min_length: int = MIN_LENGTH,
        *,
        min_seeds: int = 1,
        min_coverage: float = 0.0,
        min_complexity: float = MIN_COMPLEXITY,
        sensitive: bool = False,
    ) -> bool:
        """Tell whether a read matches by the rule of `filter_reads`.

        Args:
            read: A str, bytes, or a record of Biopython, dnaio, pyfastx or pysam.
            min_length: The shortest seed, in bases.
            min_seeds: The number of seeds that a match needs.
            min_coverage: The fraction of the read that they must cover.
            min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
            sensitive: Also match a read that has a chain of shorter seeds.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
        return bool(rule.matches(self._searcher, next(span_chunks([read])))[0])

    def matches_many(
        self,
        reads: Iterable[Bases],
        min_length: int = MIN_LENGTH,
        *,
        min_seeds: int = 1,
        min_coverage: float = 0.0,
        min_complexity: float = MIN_COMPLEXITY,
        sensitive: bool = False,
        threads: int = 1,
    ) -> NDArray[np.bool_]:
        """Return an array of verdicts, many times faster than a loop over `matches`.

        Args:
            reads: Any iterable of what `seeds` takes.
            min_length: The shortest seed, in bases.
            min_seeds: The number of seeds that a match needs.
            min_coverage: The fraction of the read that they must cover.
            min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
            sensitive: Also match a read that has a chain of shorter seeds.
            threads: The number to search with.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        rule = MatchRule(min_length, min_seeds, min_coverage, min_complexity, sensitive)
        work = span_chunks(reads, 4 * CHUNK_BYTES)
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
        """Return a read's placements, the best first. `map_reads` is much faster for many.

        Args:
            read: A str, bytes, or a record of Biopython, dnaio, pyfastx or pysam.
            preset: "hifi" for accurate long reads, "ont" for noisy ones, or "sr" for short reads.
            min_length: The shortest seed. By default it follows the size of the reference.
            max_count: Seeds that occur more often are not chained. The preset gives the default.
            secondary: Also give up to this many other places for a read.

        Raises:
            ParameterError: An argument is out of range, or the index is forward-only.
        """
        from pfpfm._search.mapping.mapper import Mapper

        mapper = Mapper(self._searcher, preset, min_length, max_count, secondary)
        rows = (Placement(*row[1:-1]) for row in mapper.map(next(span_chunks([read]))).tolist())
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
        mismatches: int = 0,
        method: Method = "auto",
        threads: int = 1,
    ) -> NDArray[np.int64]:
        """Return a matrix of counts, with a row for each pattern and a column for each of `groups`.

        Args:
            patterns: Any iterable of what `count` takes.
            iupac: Read ambiguity codes as sets of bases.
            mismatches: Also count places that differ by up to this many substitutions, at most 4.
            method: "auto", "phrases" or "chars". It changes the speed, never the result.
            threads: The number to search with.

        Raises:
            InputError: A pattern is so short or ambiguous that it would match nearly everywhere.
            ParameterError: The index has no groups.
        """
        from pfpfm._search.groups.group_searcher import as_matrix

        width = len(self._searcher.groups.tree.group_nodes)
        counts = self._finder(iupac, mismatches or None).by_group
        matrices = _in_order(
            lambda spans: as_matrix(counts(spans, method), len(spans.starts), width),
            span_chunks(patterns, _NEAR_CHUNK_BYTES if mismatches else CHUNK_BYTES),
            threads,
        )
        return np.concatenate([np.zeros((0, width), np.int64), *matrices])

    def classify_many(
        self,
        reads: Iterable[Bases],
        min_length: int = MIN_LENGTH,
        *,
        min_complexity: float = MIN_COMPLEXITY,
        rule: RuleName = "likelihood",
        confidence: float = 0.0,
        threads: int = 1,
    ) -> list[Classification]:
        """Return each read's likeliest group, or the ancestor of those that it leaves open.

        Args:
            reads: Any iterable of what `seeds` takes.
            min_length: The shortest seed, in bases.
            min_complexity: How varied a seed must be to count, from 0 (any seed) to 1.
            rule: "likelihood" weighs a stretch by the share of a group's genomes that hold it.
                "covered" picks the group whose seeds cover most of the read.
            confidence: Name a species only if its seeds cover this share of the read.
            threads: The number to search with.

        Raises:
            ParameterError: An argument is out of range, or the index has no groups.
        """
        groups, calls = (
            self._searcher.groups,
            CallRule(min_length, min_complexity, rule, confidence),
        )
        labels = [*groups.tree.labels[:-1], None]
        tables = _in_order(
            lambda spans: calls.verdicts(groups, calls.evidence(groups, [spans])),
            span_chunks(reads, 4 * CHUNK_BYTES),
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
