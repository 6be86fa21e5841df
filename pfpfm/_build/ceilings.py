"""Limits that hold for the build of either layout."""

from pfpfm._base.errors import MemoryLimitError

MAX_SORTED_SYMBOLS = 2**31 - 2  # in one call of the suffix sorter
INTERPRETER_BYTES = 64 << 20
THREAD_BYTES = 12 << 20  # mostly bucket counts
COMPACT_ADVICE = "with --compact it would fit, and give the same answers more slowly"


def fixed_bytes(threads: int) -> int:
    return INTERPRETER_BYTES + threads * THREAD_BYTES


def memory_refusal(needed: int, limit: int, advice: str, nearly: str = "about") -> MemoryLimitError:
    return MemoryLimitError(
        f"building this index needs {nearly} {_size(needed * 1.03)} of memory, but the limit "
        f"is {_size(limit)}; {advice}"
    )


def _size(size: float) -> str:
    """In the units of --max-memory, rounded up."""
    if size < 1 << 30:
        return f"{-(-size // 2**20):.0f}M"
    return f"{-(-size * 10 // 2**30) / 10:.1f}G"
