"""Sample sheets, as nf-core's pipelines have them."""

import os
import re
from collections import defaultdict

from pfpfm._base.errors import InputError, warn
from pfpfm._formats.folders import READ_FORMATS, format_by_ending
from pfpfm._formats.tables.delimited_text import (
    DelimitedTable,
    Row,
    as_stored,
    heading,
    read_delimited_table,
)

_EXPECTED = "a sample sheet with the columns sample, fastq_1 and optionally fastq_2"
# For each role, its headings as `heading` spells them. The first that a sheet has counts.
_SAMPLE = "sample", "sampleid", "samplename"
_READS = "fastq1", "shortreads1", "forwardreads", "fq1", "reads1", "read1", "r1", "fastq", "reads"
_MATES = "fastq2", "shortreads2", "reversereads", "fq2", "reads2", "read2", "r2"
_LONG_READS = ("longreads",)
_IN_PLACE_OF_READS = "fasta", "bam"
_NO_READS = re.compile(r"fasta|bam|.*(ref|genome|assembl|primer|adapter).*")
# What R, pandas and people write for a file that there is not.
_NO_FILE = ("", "na", "n/a", "#n/a", "nan", "none", "null", "-", ".")
_COMMENT = re.compile(r"#(?!\d)")


def read_sample_sheet(path: str) -> dict[str, list[tuple[str, ...]]]:
    """Return each sample's runs. A run is a file, or the two files of a pair."""
    sheet = _Sheet(read_delimited_table(path, _EXPECTED))
    samples: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    lines: dict[tuple[str, str], int] = {}
    for row in sheet.rows():
        name, runs = sheet.name(row), sheet.runs(row)
        for file in (file for run in runs for file in run):
            if (earlier := lines.setdefault((name, file), row.line)) != row.line:
                raise sheet.table.error(
                    row, f"sample {name!r} has {file} already, in line {earlier}"
                )
        samples[name] += (tuple(_located(file, path) for file in run) for run in runs)
    if not samples:
        raise InputError(f"{sheet.table.name}: the sheet has no samples")
    return samples


class _Sheet:
    def __init__(self, table: DelimitedTable) -> None:
        self.table, self._header = table, _header(table)
        self._headings = list(map(heading, self._header.cells))
        roles = _SAMPLE, _READS, _MATES, _LONG_READS, _IN_PLACE_OF_READS, ("replicate",)
        self._sample, *self._files, self._replicate = map(self._column, roles)
        self._replicates: dict[str, str] = {}
        self._warned: set[object] = set()

    def rows(self) -> list[Row]:
        """Tables that were joined with cat repeat their header."""
        header, rows = self._header, []
        for row in self.table.rows:
            if row.line <= header.line or row.cells == header.cells:
                continue
            if not _COMMENT.match(row.cells[0]):
                rows.append(row)
            elif format_by_ending(row.cell(self._files[0])) in READ_FORMATS:
                self._warn_once("#", row, "a row that starts with # is a comment, and is left out")
        return rows

    def name(self, row: Row) -> str:
        name, replicate = self._text(row, self._sample), row.cell(self._replicate)
        if not name:
            raise self.table.error(row, f"the column {self._label(self._sample)} is empty")
        if self._replicates.setdefault(name, replicate) != replicate:
            advice = "give them different names to keep them apart"
            self._warn_once("pooled", row, f"the replicates of {name!r} are pooled; {advice}")
        return name

    def runs(self, row: Row) -> list[tuple[str, ...]]:
        texts = (self._text(row, column) for column in self._files)
        reads, mates, long_reads, other = (
            "" if text.lower() in _NO_FILE and (place or text != "-") else text
            for place, text in enumerate(texts)
        )
        first = reads or ("" if mates or long_reads else other)
        if (mates and not reads) or not (first or long_reads):
            raise self.table.error(row, f"the column {self._label(self._files[0])} is empty")
        self._check_unused(row, first, {first, mates, long_reads}, bool(mates))
        runs = (tuple(filter(None, files)) for files in ((first, mates), (long_reads,)))
        return list(filter(None, runs))

    def _check_unused(self, row: Row, reads: str, used: set[str], has_mates: bool) -> None:
        for column, cell in enumerate(row.cells):
            is_like_reads = bool(_ending(cell)) and _ending(cell) == _ending(reads)
            is_file = format_by_ending(cell) in READ_FORMATS or (
                is_like_reads and not format_by_ending(reads)
            )
            if not is_file or column == self._sample or self._text(row, column) in used:
                continue
            label = self._label(column)
            if is_like_reads and not has_mates and not _NO_READS.fullmatch(heading(label)):
                raise self.table.error(
                    row,
                    f"the column {label} names a file of reads, {cell}, and is not known; "
                    "head it fastq_2 if those are the mates, or else remove it",
                )
            self._warn_once(column, row, f"the files in the column {label} are not read")

    def _column(self, headings: tuple[str, ...]) -> int | None:
        for name in filter(self._headings.count, headings):
            if self._headings.count(name) > 1:
                raise self.table.error(self._header, f"two columns are headed {name!r}")
            return self._headings.index(name)
        return None

    def _label(self, column: int | None) -> str:
        return "fastq_1" if column is None else self._header.cell(column) or f"number {column + 1}"

    def _text(self, row: Row, column: int | None) -> str:
        text = os.fsdecode(as_stored(row.cell(column)))
        if "\0" in text or "\n" in text:
            raise self.table.error(
                row, "a name holds a line break or a NUL; is a quote not closed?"
            )
        return text

    def _warn_once(self, topic: object, row: Row, message: str) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            warn(f"{self.table.name}: line {row.line}: {message}")


def _header(table: DelimitedTable) -> Row:
    """Title rows may stand above it."""
    cause = "there is no header line"
    for row in table.rows:
        headings = set(map(heading, row.cells))
        has_samples = not headings.isdisjoint(_SAMPLE)
        has_reads = not headings.isdisjoint(_READS + _LONG_READS + _IN_PLACE_OF_READS)
        if has_samples and has_reads:
            return row
        if has_samples or has_reads:
            cause = (
                f"line {row.line}: the column {'fastq_1' if has_samples else 'sample'} is missing"
            )
    raise InputError(f"{table.name}: {cause}; expected {_EXPECTED}")


def _ending(path: str) -> object:
    return format_by_ending(path) or os.path.splitext(path)[1].rstrip(".0123456789")


def _located(file: str, sheet: str) -> str:
    """Look in the working folder, as nf-core does, and failing that beside the sheet."""
    if file == "-":
        return "./-"
    others = os.path.join(os.path.dirname(sheet), file), os.path.expanduser(file)
    return next(filter(os.path.exists, (file, *others)), file)
