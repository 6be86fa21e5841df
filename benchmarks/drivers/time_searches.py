"""Time searches in the pfpfm of whichever environment runs this: INDEX KIND:FILE...

A file holds a sequence a line. KIND is count, seeds, or locate with a limit (locate20). The opening
and each search get a line of JSON: the seconds, and a hash of the answers.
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


def batches(path: str, size: int) -> Iterator[SimpleNamespace]:
    data = Path(path).read_bytes()
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    starts = np.concatenate(([0], ends[:-1] + 1))
    step = max(len(ends) * size // len(data), 1)
    for first in range(0, len(ends), step):
        part = slice(first, first + step)
        yield SimpleNamespace(data=data, starts=starts[part], ends=ends[part])


def search(searcher: Any, kind: str, spans: SimpleNamespace) -> Any:
    if kind == "count":
        return (searcher.count(spans),)
    if kind == "seeds":
        return searcher.seeds(spans)
    return searcher.locate(spans, int(kind.removeprefix("locate")))


if __name__ == "__main__":
    open_index, start = pfpfm.Index.open, time.perf_counter()
    searcher = open_index(sys.argv[1])._searcher
    print(json.dumps({"seconds": time.perf_counter() - start, "hash": ""}))
    for kind, path in (argument.split(":", 1) for argument in sys.argv[2:]):
        seconds, digest = 0.0, hashlib.sha256()
        for spans in batches(path, BATCH_BYTES):
            start = time.perf_counter()
            arrays = search(searcher, kind, spans)
            seconds += time.perf_counter() - start
            for array in arrays:
                digest.update(array.tobytes())
        print(json.dumps({"seconds": seconds, "hash": digest.hexdigest()}))
