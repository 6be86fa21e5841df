"""Tell bytes after the last gzip member that hold no reads from bytes that may."""

import re
import zlib

MAGIC = b"\x1f\x8b\x08"
# razip's index of 128 GiB.
MAX_TAIL_BYTES = 16 << 20

_MEMBER_START = re.compile(rb"\x1f\x8b\x08[\0-\x1f]")
# Sequence formats, and what bzip2, xz, zstd and zip write.
_OTHER_FILE = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*[@>;]|LOCUS |ID   |BAM\x01|CRAM|BZh|\xfd7zXZ|\x28\xb5\x2f\xfd|PK\x03\x04"
)
_BASES = re.compile(rb"[ACGTUNacgtun]{20}")
_SMALLEST_MEMBER = 20
_MAX_DEFLATE_RATIO = 1032
_RAZIP_BLOCKS_A_BIN = 1 << 17


def is_razip_index(tail: bytes, offset: int) -> bool:
    """The index is a count, offsets of bins and of blocks, the content's size and its own place."""
    blocks = int.from_bytes(tail[:4], "big")
    size = 4 + 8 * (blocks // _RAZIP_BLOCKS_A_BIN + 1) + 4 * blocks + 16
    return len(tail) == size and int.from_bytes(tail[-8:], "big") == offset


def may_hold_reads(tail: bytes) -> bool:
    """Tell whether the bytes could be a damaged member, or another file. They start with no NUL."""
    agreeing = sum(ours == theirs for ours, theirs in zip(MAGIC, tail, strict=False))
    return bool(
        len(tail) > MAX_TAIL_BYTES
        or agreeing >= min(2, len(tail))
        or _OTHER_FILE.match(tail)
        or _MEMBER_START.search(tail)
        or _BASES.search(tail)
        or _ends_like_member(tail)
        or _looks_compressed(tail.rstrip(b"\0"))
    )


def _ends_like_member(tail: bytes) -> bool:
    """A member ends with the size of its content. Padding may follow."""
    last = len(tail.rstrip(b"\0"))
    return any(
        end // 4 <= int.from_bytes(tail[end - 4 : end], "little") <= end * _MAX_DEFLATE_RATIO
        for end in range(max(last, _SMALLEST_MEMBER), min(last + 3, len(tail)) + 1)
    )


def _looks_compressed(tail: bytes) -> bool:
    return len(tail) > 256 and len(zlib.compress(tail, 1)) > 0.9 * len(tail)
