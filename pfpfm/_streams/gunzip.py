"""Inflate gzip. Runs of BGZF blocks can be left to other threads; other members go in turn."""

import struct
from functools import partial
from typing import Any

from isal import igzip, igzip_lib, isal_zlib

from pfpfm._streams import gzip_tail
from pfpfm._streams.filters import NO_END_MARKER, STOPS_SHORT, Readable, Reservation, copy_into
from pfpfm._streams.gzip_frames import leading_blocks, member_header
from pfpfm._streams.prefetch import Prefetcher

STORED_BLOCK_BYTES = 2 << 20
_MAX_BGZF_BYTES = 1 << 16
# What htslib and others put into each block but the last.
_FULL_BGZF_CONTENT = 0xFF00
# Pieces that stay in the cache between inflating and copying.
# Most must come out full: ISA-L shrinks a short one, which leaves holes in the heap.
_PIECE_BYTES = 1 << 18
_MAX_FEED_BYTES = 1 << 20
_DAMAGE: Any = (igzip.BadGzipFile, isal_zlib.error, igzip_lib.IsalError)


class Gunzipped:
    """Reading raises EOFError if the data is cut and ValueError if it is damaged.

    Whether an odd end is a fault depends on the content, so two are left to the caller:
    `lacks_end_marker` and `ignored_bytes`.
    """

    def __init__(self, stream: Readable) -> None:
        self.stored = Prefetcher[None](stream, STORED_BLOCK_BYTES)
        self.lacks_end_marker = False
        self.ignored_bytes = 0
        self.last_byte = b""
        self._whole = self._data = memoryview(b"")  # _data is the unread end of _whole
        self._offset = 0  # of _data in the stream
        self._is_drained = False
        self._member: igzip_lib.IgzipDecompressor | None = None
        self._is_bgzf = False
        self._inflated = 0  # by the latest member that was read in turn

    def readinto(self, buffer: Any, /) -> int:
        count, complete = self.reserve(memoryview(buffer))
        if complete:
            complete()
        return count

    def reserve(self, buffer: memoryview) -> Reservation:
        while buffer and (self._member or self._find_member()):
            if not self._member:
                self._want(_MAX_BGZF_BYTES + len(gzip_tail.MAGIC))
                stored, inflated = leading_blocks(self._data, len(buffer))
                if inflated:
                    return inflated, partial(_inflate_blocks, self._take(stored), buffer[:inflated])
                self._begin_member()
            if piece := self._next_piece(min(len(buffer), _PIECE_BYTES)):
                copy_into(buffer, piece)
                self.last_byte = piece[-1:]
                return len(piece), None
        return 0, None

    def _want(self, size: int) -> bool:
        """Have this many bytes at hand, and tell whether the stream had them."""
        while len(self._data) < size and not self._is_drained:
            self._whole, self._is_drained, _ = self.stored.extended(self._data, size)
            self._data = self._whole
        return len(self._data) >= size

    def _take(self, size: int) -> memoryview:
        taken, self._data = self._data[:size], self._data[size:]
        self._offset += len(taken)
        return taken

    def _find_member(self) -> bool:
        """Pass over padding to the next member. If there is none, judge how the stream ends."""
        end = self._offset
        while self._want(1) and not self._data[0]:
            start = bytes(self._data[:4096])
            self._take(len(start) - len(start.lstrip(b"\0")))
        if self._want(len(gzip_tail.MAGIC)) and self._data[:3] == gzip_tail.MAGIC:
            return True
        self._want(gzip_tail.MAX_TAIL_BYTES + 1)
        zeros, tail = self._offset - end, bytes(self._take(len(self._data)))
        is_index = zeros < 64 and gzip_tail.is_razip_index(bytes(zeros) + tail, end)
        if tail and not is_index and gzip_tail.may_hold_reads(tail):
            if gzip_tail.MAGIC.startswith(tail):
                raise EOFError(STOPS_SHORT)
            raise ValueError(f"what follows byte {end:,} is not gzip, but may hold more data")
        self.ignored_bytes += zeros + len(tail)
        self.lacks_end_marker = self._is_bgzf and self._inflated > 0
        # A writer that had finished would hardly have filled its last block.
        if self.lacks_end_marker and (self.ignored_bytes or self._inflated >= _FULL_BGZF_CONTENT):
            raise EOFError(NO_END_MARKER)
        return False

    def _begin_member(self) -> None:
        while not (header := member_header(self._data))[0]:
            if len(self._data) > STORED_BLOCK_BYTES + _MAX_BGZF_BYTES:
                raise ValueError("a gzip header does not end")
            if not self._want(len(self._data) + 1):
                raise EOFError(STOPS_SHORT)
        size, self._is_bgzf = header
        stored = self._take(size)
        has_checksum = stored[3] & 2
        if has_checksum and stored[-2:] != struct.pack("<I", isal_zlib.crc32(stored[:-2]))[:2]:
            raise ValueError("a gzip header fails its checksum")
        self._member = igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP_NO_HDR)
        self._inflated = 0

    def _next_piece(self, size: int) -> bytes:
        member = self._member
        assert member
        data = memoryview(b"")
        if member.needs_input:
            self._want(1)
            # What follows the member is copied, so a small member is fed little.
            data = self._take(min(max(self._inflated, 1 << 12), _MAX_FEED_BYTES))
        try:
            piece = member.decompress(data, size)
        except _DAMAGE as error:
            raise ValueError(error) from error
        self._inflated += len(piece)
        if member.eof:
            self._end_member(member)
        elif not piece and not data and member.needs_input and not self._want(1):
            raise EOFError(STOPS_SHORT)
        return piece

    def _end_member(self, member: igzip_lib.IgzipDecompressor) -> None:
        self._member = None
        self._give_back(member.unused_data)
        if not self._want(8):
            raise EOFError(STOPS_SHORT)
        if struct.unpack("<II", self._take(8)) != (member.crc, self._inflated & 0xFFFFFFFF):
            raise ValueError("the content does not have its checksum and length")

    def _give_back(self, unused: bytes) -> None:
        """Step back over bytes that the decompressor took and did not use."""
        self._offset -= len(unused)
        start = len(self._whole) - len(self._data) - len(unused)
        if start < 0:
            self._whole, start = memoryview(unused + self._data), 0
        self._data = self._whole[start:]


def _inflate_blocks(stored: memoryview, content: memoryview) -> None:
    """ISA-L's reader checks each member's checksum and length, without the interpreter's lock."""
    reader = isal_zlib._GzipReader(stored)  # type: ignore[arg-type]
    try:
        if reader.readinto(content) != len(content) or reader.read(1):
            raise ValueError("the sizes of its blocks do not add up")
    except _DAMAGE as error:
        raise ValueError(error) from error
    except EOFError as error:
        raise ValueError("a block runs past its end") from error
