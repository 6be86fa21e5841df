"""Compress output a piece at a time, so that threads can share the work.

Every format here allows independent members one after another.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pfpfm._base.spans import Bytes

_BGZF_BLOCK_BYTES = 0xFF00
_BLOCKS_WORTH_A_TRIAL = 4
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

    from pfpfm._streams.gzip_frames import END_MARKER, frame_blocks
    from pfpfm._streams.line_deflate import deflate_lines

    level = DEFAULT_LEVEL if level is None else level
    # ISA-L is several times faster, but has only the low levels.
    library = isal_zlib.compress if level == 1 else zlib_ng.compress

    def with_matches(block: Bytes) -> Bytes:
        return library(block, level, _RAW_DEFLATE)

    def by_lines_is_smaller(blocks: list[memoryview]) -> bool:
        if level != 1 or len(blocks) < _BLOCKS_WORTH_A_TRIAL:
            return False
        trial = blocks[len(blocks) // 2]
        # With a margin, since the other blocks may have more to match.
        return len(deflate_lines(trial, _BGZF_BLOCK_BYTES)[0]) < 0.95 * len(with_matches(trial))

    def compress(data: Bytes) -> Bytes:
        view = memoryview(data)
        blocks = [
            view[at : at + _BGZF_BLOCK_BYTES] for at in range(0, len(view), _BGZF_BLOCK_BYTES)
        ]
        streams: Sequence[Bytes]
        if by_lines_is_smaller(blocks):
            streams = deflate_lines(view, _BGZF_BLOCK_BYTES)
        else:
            streams = list(map(with_matches, blocks))
        streams = [
            stream if len(stream) <= len(block) else zlib_ng.compress(block, 0, _RAW_DEFLATE)
            for block, stream in zip(blocks, streams, strict=True)
        ]
        return frame_blocks(streams, list(map(isal_zlib.crc32, blocks)), list(map(len, blocks)))

    return Codec(compress, END_MARKER)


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
