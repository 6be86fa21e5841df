"""Stream a file of reads in chunks."""

import io
import weakref
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pfpfm._formats.fastx.early_scan import EarlyScan, scan_early
from pfpfm._formats.limits import MAX_RECORD_BYTES
from pfpfm._formats.reads.chunk import RECORD, Chunk
from pfpfm._formats.reads.scanner import scan
from pfpfm._formats.sam.aligned_reference import AlignedReference
from pfpfm._formats.sam.header import Header, read_bam_header, read_sam_header
from pfpfm._streams.prefetch import Prefetcher
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format
from pfpfm._streams.source import Source

CHUNK_BYTES = 4 << 20
CHUNK_RECORDS = 1 << 16
_MAX_CHUNKS_A_BLOCK = 4
_LIMIT = f"the limit of {MAX_RECORD_BYTES >> 30} GiB"

# Given the whole records at hand and whether they are the file's last, says how many to take.
# The rest go to the next chunk, and 0 asks for more.
Boundary = Callable[[Chunk, bool], int]


def all_records(chunk: Chunk, _are_last: bool) -> int:
    return len(chunk.records)


class ReadFile:
    """FASTA, FASTQ, SAM, BAM or CRAM. Chunks of CRAM, and with `as_bam` of SAM, hold BAM."""

    def __init__(
        self, source: Source, cram_reference: str | None = None, as_bam: bool = False
    ) -> None:
        if source.format is Format.INDEX:
            raise source.error("this is a pfpfm index, not reads; the order is READS INDEX")
        if source.format not in (Format.EMPTY, Format.FASTA, Format.FASTQ, *ALIGNMENT_FORMATS):
            raise source.wrong_format("reads in FASTA, FASTQ, SAM, BAM or CRAM format")
        self.source = source
        stand_ins = {Format.EMPTY: Format.FASTQ, Format.CRAM: Format.BAM}
        stand_ins |= {Format.SAM: Format.BAM} if as_bam else {}
        self.record_format = stand_ins.get(source.format, source.format)
        if self.record_format is Format.BAM and source.format is not Format.BAM:
            from pfpfm._formats.sam.htslib import decode_cram

            decode_cram(source, cram_reference)
        self.header, header_lines = Header(), 0
        self._pending = memoryview(b"")
        if self.record_format in ALIGNMENT_FORMATS:
            stream = io.BufferedReader(source)
            if self.record_format is Format.SAM:
                self.header, header_lines = read_sam_header(stream, source)
            else:
                self.header = read_bam_header(stream, source)
            self._pending = memoryview(stream.read1())
            stream.detach()
        # Weak, for in a cycle the buffers of many finished files would wait for the collector.
        scan_block = partial(ReadFile._scan_early, weakref.proxy(self))
        self._blocks = Prefetcher(source, CHUNK_BYTES, scan_block)
        self._aligned_to = AlignedReference(source, self.header, cram_reference)
        self._line = header_lines + 1
        self._at_end = False
        self._returned: Chunk | None = None  # records that were put back; _pending follows them
        self._expected_records = CHUNK_RECORDS  # in CHUNK_BYTES
        if source.format is Format.FASTQ:
            self._expect(source.head.count(b"\n") // 4, len(source.head))

    def chunks(self, boundary: Boundary = all_records) -> Iterator[Chunk]:
        while chunk := self.next_chunk(boundary):
            yield chunk

    @property
    def bytes_ahead(self) -> int:
        return self._blocks.bytes_ahead

    @property
    def is_one_stream(self) -> bool:
        """Whether the file has turned out to be compressed so that one thread must decode it."""
        source = self.source
        return not (self._blocks.defers or source.plain_file or source.format is Format.CRAM)

    def share_among(self, threads: int) -> None:
        """The Python that a chunk costs runs on one thread at a time, so many take larger ones."""
        self._blocks.most_units = min(max(threads // 4, 1), _MAX_CHUNKS_A_BLOCK)

    def fetch_block(self, threads: int) -> bool:
        """Read a block ahead, unless the file is at its end or another thread is reading it."""
        self.share_among(threads)
        return self._blocks.fetch_block()

    def prefetch(self, threads: int) -> None:
        """Read and decompress a block ahead for each thread. Any thread may call this."""
        if threads > 1:
            self.share_among(threads)
            self._blocks.fetch(threads, partial(self.source.prefetch, self._blocks.most_units + 1))

    def peek(self, count: int | None = None) -> Chunk | None:
        """Return the next chunk, or only that many records, and leave them to be read."""

        def first_few(chunk: Chunk, are_last: bool) -> int:
            found = len(chunk.records)
            return found if count is None else min(found, count) * (are_last or found >= count)

        if chunk := self.next_chunk(first_few, count and CHUNK_BYTES >> 5):
            self.put_back(chunk, 0)
        return chunk

    def put_back(self, chunk: Chunk, kept: int) -> None:
        """Leave all but the first `kept` records of the latest chunk to be read again."""
        if kept < len(chunk.records):
            self._returned = chunk._replace(records=chunk.records[kept:])

    def next_chunk(self, boundary: Boundary, size: int | None = None) -> Chunk | None:
        """Return the next records, from about `size` bytes, or None at the end."""
        returned, self._returned = self._returned, None
        if returned:
            first = returned.records[0]
            rest = returned.text[first["start"] :]
            # A few records are scanned again with the next block, and not made a chunk.
            if boundary is all_records and len(rest) > self._blocks.room:
                return returned
            self._pending, self._line = rest, int(first["line"])
        early = self._top_up(size or CHUNK_BYTES)
        while True:
            chunk, count = self._scan(early)
            table, early = chunk.records, None
            if len(chunk.text) > MAX_RECORD_BYTES:
                sizes = table["end"][:count] - table["start"][:count]
                if len(over := np.flatnonzero(sizes > MAX_RECORD_BYTES)):
                    raise chunk.error(over[0], f"the record is over {_LIMIT}")
            are_last = self._at_end and table[count]["start"] == len(chunk.text)
            taken = count and boundary(chunk._replace(records=table[:count]), are_last)
            self._line = int(table[taken]["line"])
            self._pending = chunk.text[table[taken]["start"] :]
            if taken:
                self._expect(count, int(table[count]["start"] - table[0]["start"]))
                return chunk._replace(records=table[:taken])
            if are_last:
                return None
            if count >= self._table_size(chunk.text):
                self._expected_records = 2 * count
            else:
                self._grow(chunk)

    def _expect(self, records: int, size: int) -> None:
        """Each chunk keeps its table, so those are made to suit the records so far."""
        expected = records * CHUNK_BYTES // size
        self._expected_records = min(expected + expected // 4 + 1000, CHUNK_RECORDS)

    def _table_size(self, text: memoryview) -> int:
        return self._expected_records * min(
            max(round(len(text) / CHUNK_BYTES), 1), _MAX_CHUNKS_A_BLOCK
        )

    def _scan_early(self, block: memoryview, start: int) -> EarlyScan | None:
        is_fastq = self.record_format is Format.FASTQ
        return scan_early(block, start, self._table_size(block)) if is_fastq else None

    def _scan(self, early: EarlyScan | None) -> tuple[Chunk, int]:
        """Return the pending records as `scan` leaves them, and how many are whole."""
        chunk = partial(Chunk, self.source, self.record_format, aligned_to=self._aligned_to)
        if early:
            table = early.completed(len(early.text) - len(self._pending), self._line)
            # As in turn, more records than that would not be one chunk.
            if table is not None and len(table) <= self._table_size(self._pending):
                return chunk(early.text, table), len(table) - 1
        found = chunk(self._pending, np.empty(self._table_size(self._pending) + 1, RECORD))
        with found.errors_reported():
            return found, scan(found.format, found.text, self._at_end, self._line, found.records)

    def _grow(self, chunk: Chunk) -> None:
        if len(self._pending) >= MAX_RECORD_BYTES:
            raise chunk.error(0, f"the record is over {_LIMIT}")
        try:
            self._top_up(min(max(CHUNK_BYTES, 2 * len(self._pending)), MAX_RECORD_BYTES))
        except MemoryError:
            size = f"over {len(self._pending) >> 20} MiB long"
            raise chunk.error(0, f"no memory for a record {size} (below {_LIMIT})") from None

    def _top_up(self, size: int) -> EarlyScan | None:
        """Extend the pending text towards this size. Return the new part's scan, if it has one."""
        if self._at_end or len(self._pending) >= size:
            return None
        text, self._at_end, early = self._blocks.extended(self._pending, size)
        lacks_line_feed = bytes(text[-1:]).strip(b"\n") and self.record_format is not Format.BAM
        if self._at_end and lacks_line_feed:
            text = memoryview(b"".join((text, b"\n")))
        self._pending = text
        return None if self._at_end else early
