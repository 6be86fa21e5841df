"""Make gzip files of the kinds that other programs write, with zlib alone."""

import random
import struct
import zlib

from sequence_files import fastq, sample_reads

READS = sample_reads(random.Random(1), 60)
FASTQ = fastq(READS).encode()


def member(data, extra=b"", name=b"", comment=b"", header_crc=False):
    flags = 2 * header_crc | 4 * bool(extra) | 8 * bool(name) | 16 * bool(comment)
    header = b"\x1f\x8b\x08" + bytes([flags]) + b"\0\0\0\0\0\xff"
    header += struct.pack("<H", len(extra)) + extra if extra else b""
    header += b"".join(text + b"\0" for text in (name, comment) if text)
    header += struct.pack("<I", zlib.crc32(header))[:2] if header_crc else b""
    return header + zlib.compress(data)[2:-4] + struct.pack("<II", zlib.crc32(data), len(data))


def block(data, before=b"", after=b""):
    """One BGZF block, with other subfields around its own."""
    size = len(member(data, before + bytes(6) + after))
    return member(data, before + b"BC\2\0" + struct.pack("<H", size - 1) + after)


END_MARKER = block(b"")


def blocks(data, size=500, **subfields):
    return [block(data[start : start + size], **subfields) for start in range(0, len(data), size)]


def bgzip(data, size=500, **subfields):
    return b"".join(blocks(data, size, **subfields)) + END_MARKER


def razip(data, offsets):
    """gzip, and after it an index of these offsets."""
    stored = member(data, b"RAZF\1\x80\0")
    index = struct.pack(f">IQ{len(offsets)}I", len(offsets), 0, *offsets)
    return stored + index + struct.pack(">QQ", len(data), len(stored))


def flipped(data, position, bits=0x55):
    return data[:position] + bytes([data[position] ^ bits]) + data[position:][1:]
