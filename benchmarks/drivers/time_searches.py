"""Time searches in the pfpfm of whichever environment runs this: INDEX KIND:FILE...

A file holds a sequence a line. KIND is count, seeds, locate with a limit (locate20), or count_many
for that public call. The opening and each search get a line of JSON: the seconds, and a hash of the
answers.
"""

import hashlib
import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

import pfpfm

BATCH_BYTES = 1 << 20
CALLS = 8  # of count_many, which is over in a moment


def batches(path: str, size: int) -> Iterator[SimpleNamespace]:
    data = Path(path).read_bytes()
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    starts = np.concatenate(([0], ends[:-1] + 1))
    step = max(len(ends) * size // len(data), 1)
    for first in range(0, len(ends), step):
        part = slice(first, first + step)
        yield SimpleNamespace(data=data, starts=starts[part], ends=ends[part])


def search(index: Any, kind: str, spans: Any) -> Any:
    searcher = index._searcher
    if kind == "count_many":
        return (index.count_many(spans),)
    if kind == "count":
        return (searcher.count(spans),)
    if kind == "seeds":
        return searcher.seeds(spans)
    return searcher.locate(spans, int(kind.removeprefix("locate")))


if __name__ == "__main__":
    open_index, start = pfpfm.Index.open, time.perf_counter()
    index = open_index(sys.argv[1])
    print(json.dumps({"seconds": time.perf_counter() - start, "hash": ""}))
    for kind, path in (argument.split(":", 1) for argument in sys.argv[2:]):
        seconds, digest = 0.0, hashlib.sha256()
        is_public = kind == "count_many"
        parts = (
            [Path(path).read_bytes().split()] * CALLS if is_public else batches(path, BATCH_BYTES)
        )
        for part in parts:
            start = time.perf_counter()
            arrays = search(index, kind, part)
            seconds += time.perf_counter() - start
            for array in arrays:
                digest.update(array.tobytes())
        print(
            json.dumps(
                {"seconds": seconds / (CALLS if is_public else 1), "hash": digest.hexdigest()}
            )
        )
