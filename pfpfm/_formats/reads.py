"""Stream a file of reads in chunks."""

import io
from collections.abc import Callable, Iterator

import numpy as np

from pfpfm._formats.aligned_reference import AlignedReference
from pfpfm._formats.chunk import RECORD, Chunk
from pfpfm._formats.header import Header, read_bam_header, read_sam_header
from pfpfm._formats.limits import MAX_RECORD_BYTES
from pfpfm._formats.scanner import scan
from pfpfm._streams.filters import Readable, fill
from pfpfm._streams.prefetch import Prefetcher
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format
from pfpfm._streams.source import Source

CHUNK_BYTES = 4 << 20
CHUNK_RECORDS = 1 << 16

# Given the whole records at hand and whether they are the file's last, says how many to take.
# The rest go to the next chunk, and 0 asks for more.
Boundary = Callable[[Chunk, bool], int]


def _all_records(chunk: Chunk, _are_last: bool) -> int:
    return len(chunk.records)


class ReadFile:
    """FASTA, FASTQ, SAM, BAM or CRAM. Chunks of CRAM hold BAM records."""

    def __init__(self, source: Source, cram_reference: str | None = None) -> None:
        if source.format is Format.INDEX:
            raise source.error("this is a pfpfm index, not reads; the order is READS INDEX")
        if source.format not in (Format.EMPTY, Format.FASTA, Format.FASTQ, *ALIGNMENT_FORMATS):
            raise source.wrong_format("reads in FASTA, FASTQ, SAM, BAM or CRAM format")
        self.source = source
        stand_ins = {Format.EMPTY: Format.FASTQ, Format.CRAM: Format.BAM}
        self.record_format = stand_ins.get(source.format, source.format)
        if source.format is Format.CRAM:
            from pfpfm._formats.htslib import decode_cram

            decode_cram(source, cram_reference)
        self._stream: Readable = source
        self._prefetcher: Prefetcher | None = None
        self.header, header_lines = Header(), 0
        if self.record_format is Format.SAM:
            self._stream = io.BufferedReader(source)
            self.header, header_lines = read_sam_header(self._stream, source)
        elif self.record_format is Format.BAM:
            self._stream = io.BufferedReader(source)
            self.header = read_bam_header(self._stream, source)
        elif source.plain_file:
            self._prefetcher = Prefetcher(source.plain_file, CHUNK_BYTES)
        self._aligned_to = AlignedReference(source, self.header, cram_reference)
        self._line = header_lines + 1
        self._pending = memoryview(b"")
        self._at_end = False
        self._table = np.empty(CHUNK_RECORDS + 1, RECORD)

    def chunks(self, boundary: Boundary = _all_records) -> Iterator[Chunk]:
        while chunk := self.next_chunk(boundary):
            yield chunk

    def prefetch(self, threads: int) -> None:
        """Do what part of reading a chunk can be done while another thread takes its own."""
        if self._prefetcher and threads > 1:
            self._prefetcher.fetch(threads)

    def peek(self) -> Chunk | None:
        """Return the next records, and leave them to be read."""
        if chunk := self.next_chunk(_all_records):
            first = chunk.records[0]
            self._pending, self._line = chunk.text[first["start"] :], int(first["line"])
        return chunk

    def next_chunk(self, boundary: Boundary, size: int | None = None) -> Chunk | None:
        """Return the next records, from about `size` bytes, or None at the end."""
        self._top_up(size or CHUNK_BYTES)
        while True:
            chunk = Chunk(
                self.source, self.record_format, self._pending, self._table, self._aligned_to
            )
            with chunk.faults_reported():
                count = scan(chunk.format, chunk.text, self._at_end, self._line, self._table)
            table_is_full = count == len(self._table) - 1
            are_last = self._at_end and self._table[count]["start"] == len(chunk.text)
            taken = count and boundary(chunk._replace(records=self._table[:count]), are_last)
            self._line = int(self._table[taken]["line"])
            self._pending = self._pending[self._table[taken]["start"] :]
            if taken:
                # numpy would copy the records a field at a time.
                records = self._table[:taken].view(np.int64).copy().view(RECORD)
                return chunk._replace(records=records)
            if are_last:
                return None
            if table_is_full:
                self._table = np.empty(2 * count + 1, RECORD)
            else:
                self._grow(chunk)

    def _grow(self, chunk: Chunk) -> None:
        limit = f"the limit of {MAX_RECORD_BYTES >> 30} GiB"
        if len(self._pending) >= MAX_RECORD_BYTES:
            raise chunk.error(0, f"the record is over {limit}")
        try:
            self._top_up(min(max(CHUNK_BYTES, 2 * len(self._pending)), MAX_RECORD_BYTES))
        except MemoryError:
            size = f"over {len(self._pending) >> 20} MiB long"
            raise chunk.error(0, f"no memory for a record {size} (below {limit})") from None

    def _top_up(self, size: int) -> None:
        """Extend the pending text to this size, in a new buffer: workers still use the old."""
        kept = len(self._pending)
        if self._at_end or kept >= size:
            return
        if self._prefetcher and (text := self._prefetcher.extended(self._pending, size)):
            self._pending = text
            return
        buffer = np.empty(size, np.uint8).data
        buffer[:kept] = self._pending
        filled = kept + fill(self._stream, buffer[kept:])
        self._at_end = filled < size
        is_text = self.record_format is not Format.BAM
        if self._at_end and is_text and filled and buffer[filled - 1] != ord("\n"):
            buffer[filled] = ord("\n")
            filled += 1
        self._pending = buffer[:filled]
