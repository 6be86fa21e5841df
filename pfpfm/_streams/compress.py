"""Compress output a piece at a time, so that threads can share the work.

Every format here allows independent members one after another.
"""

import struct
from collections.abc import Callable
from typing import NamedTuple

from pfpfm._base.spans import Bytes

_BGZF_BLOCK_BYTES = 0xFF00
_TRIAL_WORTH_BYTES = 4 * _BGZF_BLOCK_BYTES
_BGZF_HEADER = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
_BGZF_END_MARKER = _BGZF_HEADER + b"\x1b\0\x03\0" + bytes(8)
_RAW_DEFLATE = -15
DEFAULT_LEVEL = 1


class Codec(NamedTuple):
    compress: Callable[[Bytes], Bytes]
    # Closes the file, and makes a valid one of no data at all.
    ending: Bytes


UNCOMPRESSED = Codec(lambda data: data, b"")


def bgzf(level: int | None) -> Codec:
    """Blocked gzip, which BAM is made of and any gzip reader takes."""
    from isal import isal_zlib
    from zlib_ng import zlib_ng

    from pfpfm._streams.line_deflate import deflate_lines

    level = DEFAULT_LEVEL if level is None else level
    # ISA-L is several times faster, but has only the low levels.
    library = isal_zlib.compress if level == 1 else zlib_ng.compress

    def with_matches(block: Bytes) -> Bytes:
        return library(block, level, _RAW_DEFLATE)

    def by_lines_is_smaller(data: memoryview) -> bool:
        if level != 1 or len(data) < _TRIAL_WORTH_BYTES:
            return False
        start = len(data) // 2
        trial = data[start : start + _BGZF_BLOCK_BYTES]
        return len(deflate_lines(trial)) < len(with_matches(trial))

    def compress(data: Bytes) -> bytes:
        parts: list[Bytes] = []
        view = memoryview(data)
        deflate = deflate_lines if by_lines_is_smaller(view) else with_matches
        for start in range(0, len(view), _BGZF_BLOCK_BYTES):
            block = view[start : start + _BGZF_BLOCK_BYTES]
            deflated = deflate(block)
            if len(deflated) > len(block):
                deflated = zlib_ng.compress(block, 0, _RAW_DEFLATE)
            size = struct.pack("<H", len(_BGZF_HEADER) + 2 + len(deflated) + 8 - 1)
            trailer = struct.pack("<II", isal_zlib.crc32(block), len(block))
            parts += [_BGZF_HEADER, size, deflated, trailer]
        return b"".join(parts)

    return Codec(compress, _BGZF_END_MARKER)


def _bzip2(level: int | None) -> Codec:
    import bz2

    return Codec(lambda data: bz2.compress(data, max(level or DEFAULT_LEVEL, 1)), bz2.compress(b""))


def _xz(level: int | None) -> Codec:
    import lzma

    preset = DEFAULT_LEVEL if level is None else level
    return Codec(lambda data: lzma.compress(data, preset=preset), lzma.compress(b"", preset=0))


def _zstd(level: int | None) -> Codec:
    from pfpfm._streams.zstd import zstd

    parameter = zstd.CompressionParameter
    options: dict[int, int] = {
        parameter.compression_level: level or DEFAULT_LEVEL,
        parameter.checksum_flag: 1,
    }
    return Codec(lambda data: zstd.compress(data, options=options), zstd.compress(b""))


CODECS_BY_ENDING = {".gz": bgzf, ".bgz": bgzf, ".bz2": _bzip2, ".xz": _xz, ".zst": _zstd}
