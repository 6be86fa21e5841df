"""A few megabytes of whole records, as they stand in the file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.errors import InputError
from pfpfm._base.spans import Spans
from pfpfm._formats.fastx.sequence_warnings import (
    Strays,
    first_with_linkage_marks,
    warn_of_bases_in_header,
    warn_of_linkage_marks,
    warn_of_strays,
)
from pfpfm._formats.reads import sequences
from pfpfm._formats.reads.record_error import RecordError
from pfpfm._formats.reads.scanner import scan
from pfpfm._formats.sam.unaligned import encode_unaligned
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source, shown

if TYPE_CHECKING:
    from pfpfm._formats.sam.aligned_reference import AlignedReference

# The layout of Record in record.pxd, which explains the fields.
_FIELDS = """start end name_start name_end sequence_start sequence_end quality_start quality_end
    extra_start extra_end length flag is_read line"""
RECORD = np.dtype([(field, np.int64) for field in _FIELDS.split()])

Records = NDArray[np.void]
Mask = NDArray[np.bool_]


class Chunk(NamedTuple):
    source: Source
    format: Format
    text: memoryview
    records: Records
    aligned_to: "AlignedReference | None" = None
    rank: int = 0  # among those of its sample, where a job takes each record by itself

    @property
    def is_read(self) -> Mask:
        return self.records["is_read"].astype(np.bool_)

    def only_reads(self) -> "Chunk":
        """Leave out secondary and supplementary records, and those without a sequence."""
        is_read = self.is_read
        return self if is_read.all() else self._replace(records=self.records[is_read])

    def sequences(self) -> Spans:
        """Return each record's bases as sequenced; none for a record that is not a read."""
        if self.format in (Format.SAM, Format.BAM):
            return self._aligned_sequences()
        if self.format is Format.FASTA:
            number = sequences.first_with_bases_in_header(self.text, self.records)
            if number is not None:
                warn_of_bases_in_header(self.source, self.place(number))
        if sequences.are_plain(self.text, self.records):
            starts, ends = self.records["sequence_start"], self.records["sequence_end"]
            return Spans(self.text, starts.copy(), ends.copy())
        with self.errors_reported():
            spans, saw_gap, stray = sequences.unwrap(self.text, self.records)
        if saw_gap:
            self.source.warn_of_gaps()
        if (marked := first_with_linkage_marks(spans)) is not None:
            warn_of_linkage_marks(self.source, self.place(marked))
        if stray:
            warn_of_strays(self.source, Strays(stray[0], self.place(stray[1])))
        return spans

    def _aligned_sequences(self) -> Spans:
        if self.aligned_to and self.source.format is Format.CRAM:
            self.aligned_to.check_decoded_with(sequences.references_used(self.text, self.records))
        stored = self.text, self.records, self.format is Format.BAM
        spans, has_omissions = sequences.decode(*stored)
        if has_omissions:
            from pfpfm._formats.sam.omitted_bases import restore_bases

            with self.errors_reported():
                unaligned = restore_bases(*stored, self.aligned_to, spans)
            if unaligned is not None:
                cause = (
                    "'=' in SEQ stands for no base where a read is not aligned, and is read as N"
                )
                self.source.warn_once("=", f"{self.place(unaligned)}: {cause}")
        return spans

    def as_unaligned_bam(self, bases: Spans) -> "Chunk":
        """Convert FASTA or FASTQ records, given their sequences."""
        with self.errors_reported():
            text = encode_unaligned(self.text, self.records, bases)
        return self._rewritten(Format.BAM, text)._replace(aligned_to=None)

    def with_programs_renamed(self, renamed: dict[bytes, bytes]) -> "Chunk":
        from pfpfm._formats.sam.program_tags import rename_programs

        text = rename_programs(self.text, self.records, self.format is Format.BAM, renamed)
        return self._rewritten(self.format, text)

    def _rewritten(self, kind: Format, text: memoryview) -> "Chunk":
        """The same records in a new text."""
        records = np.empty(len(self.records) + 1, RECORD)
        scan(kind, text, True, 1, records)
        records["line"][:-1] = self.records["line"]
        return self._replace(format=kind, text=text, records=records[:-1])

    def name(self, number: int) -> bytes:
        record = self.records[number]
        return bytes(self.text[record["name_start"] : record["name_end"]])

    def place(self, number: int) -> str:
        """Describe a record so that a user can find it."""
        name = self.name(number)
        unit = "number" if self.source.format in (Format.BAM, Format.CRAM) else "line"
        position = f"{unit} {self.records[number]['line']}"
        return f"record {shown(name)}, {position}" if name else f"the record at {position}"

    def error(self, number: int, cause: str) -> InputError:
        return self.source.error(f"{self.place(number)}: {cause}")

    @contextmanager
    def errors_reported(self) -> Iterator[None]:
        try:
            yield
        except RecordError as error:
            raise self.error(error.number, str(error)) from None
