"""Arrays that start on a cache line and, when large, lie on huge pages."""

import mmap
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

CACHE_LINE = 64
HUGE_PAGE = 2 << 20

Array = NDArray[Any]
Allocator = Callable[[int, DTypeLike], Array]


def allocate(count: int, dtype: DTypeLike) -> Array:
    """Return zeros. A large array takes memory as it is written and gives it back when dropped."""
    size = count * np.dtype(dtype).itemsize
    if size < HUGE_PAGE:
        raw, alignment = np.zeros(size + CACHE_LINE, np.uint8), CACHE_LINE
    else:
        raw, alignment = np.frombuffer(_map_zeros(size + HUGE_PAGE), np.uint8), HUGE_PAGE
    start = -raw.ctypes.data % alignment
    return raw[start : start + size].view(dtype)


def _map_zeros(size: int) -> mmap.mmap:
    try:
        pages = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    except OSError as error:
        raise MemoryError(f"cannot allocate {size} bytes") from error
    wanted = os.environ.get("PFPFM_HUGE_PAGES") != "0"
    with suppress(AttributeError, OSError):  # not every system has them
        pages.madvise(mmap.MADV_HUGEPAGE if wanted else mmap.MADV_NOHUGEPAGE)
    return pages
