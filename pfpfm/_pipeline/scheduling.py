"""Share the threads among the samples of a batch."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress

from pfpfm._pipeline.samples import Sample

_TICK_SECONDS = 0.1
# With at least this many samples for each thread, little time is lost while the last ones end.
_SAMPLES_PER_THREAD = 4


def run_samples(
    samples: Sequence[Sample],
    run: Callable[[Sample, int, bool], None],
    threads: int,
    tick: Callable[[], None],
) -> None:
    """Call `run` with each sample, its threads, and whether it has the calling thread.

    A sample of a few chunks cannot keep several threads busy, so small ones go side by side.
    """
    sizes = list(map(_stored_bytes, samples))
    limit = sum(sizes) / (_SAMPLES_PER_THREAD * threads) if threads > 1 else 0
    small = []
    for sample, size in zip(samples, sizes, strict=True):
        if 0 < size <= limit:
            small.append(sample)
        else:
            run(sample, threads, True)
    pool = ThreadPoolExecutor(threads)
    try:
        pending = {pool.submit(run, sample, 1, False) for sample in small}
        while pending:
            done, pending = wait(pending, _TICK_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            tick()
    finally:
        pool.shutdown(cancel_futures=True)


def _stored_bytes(sample: Sample) -> int:
    """0 if that is unknown, as for a pipe."""
    with suppress(OSError):
        return sum(os.path.getsize(path) for paths in sample.inputs for path in paths)
    return 0
