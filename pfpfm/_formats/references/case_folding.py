"""A reference's letters as an index holds them."""

from pfpfm._base.spans import Bytes

_FOLDING = dict(zip(b"ACGTUacgtu", b"ACGTTACGTT", strict=True))
_AS_INDEXED = bytes(_FOLDING.get(letter, ord("N")) for letter in range(256))


def as_indexed(bases: Bytes) -> bytes:
    """Upper case, with T for U and N for every ambiguous base."""
    return bytes(bases).translate(_AS_INDEXED)
