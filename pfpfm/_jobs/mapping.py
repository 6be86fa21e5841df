"""The job of pfpfm-map."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._core.chains.placements import BEST_QUALITY
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._index.index import Index
from pfpfm._jobs.driver import run_job
from pfpfm._jobs.job import Job, Run
from pfpfm._jobs.options import RUN_KEYWORDS, Output, Path, Paths, RunOptions
from pfpfm._jobs.shared_help import with_shared_help
from pfpfm._jobs.tables.rows import PlacementLines
from pfpfm._reports.summary import Metrics, Summary, percent
from pfpfm._reports.tally import COVERAGE_BINS, Tally
from pfpfm._search.mapping.mapper import Mapper, check_options
from pfpfm._search.mapping.placing import Placements

if TYPE_CHECKING:
    from typing_extensions import Unpack


@with_shared_help(RUN_KEYWORDS)
def map_reads(
    reads: Paths | None,
    index: Index | Path,
    output: Output,
    *,
    preset: Literal["hifi", "ont", "sr"] = "ont",
    min_length: int | None = None,
    max_count: int | None = None,
    secondary: int = 0,
    unmapped: bool = False,
    **options: Unpack[RunOptions],
) -> Summary:
    """Write the placements of each read as PAF: a line for each chain of seeds.

    Args:
        preset: "hifi" for accurate long reads, "ont" for noisy ones, or "sr" for short reads.
        min_length: The shortest seed. By default it follows the size of the reference.
        max_count: Seeds that occur more often are not chained. The preset gives the default.
        secondary: Also give up to this many other places for a read.
        unmapped: Give a line for a read without a place too.
    """
    check_options(preset, min_length, max_count, secondary)

    def work(run: Run) -> None:
        sink = run.table(output)
        searcher = run.searcher
        mapper = Mapper(searcher, preset, min_length, max_count, secondary)

        def lines(chunk: Chunk) -> Iterator[memoryview]:
            spans = chunk.sequences()
            placements, lengths = mapper.map(spans), spans.ends - spans.starts
            _count(run.tally, placements, lengths)
            records = searcher.record_names, searcher.record_lengths
            return PlacementLines(chunk, lengths, placements, unmapped, *records)

        run.write_rows(sink, lines)

    job = Job("map", work, [output], RUN_KEYWORDS, _metrics, _plot, min_length=min_length)
    return run_job(job, reads, index, options)


def _count(tally: Tally, placements: Placements, lengths: Integers) -> None:
    reads, primary = placements["read"], placements["primary"]
    parts = np.bincount(reads, primary, len(lengths))
    spanned = np.bincount(reads, (placements["end"] - placements["start"]) * primary, len(lengths))
    placed = np.minimum(spanned.astype(np.int64), lengths)
    qualities = placements["quality"][np.diff(reads, prepend=-1) != 0]
    tally.add_reads(lengths, parts > 0)
    tally.add(
        placements=len(placements),
        placed_bases=placed.sum(),
        split_reads=np.count_nonzero(parts > 1),
        quality_60_reads=np.count_nonzero(qualities == BEST_QUALITY),
    )
    if tally.with_histograms:
        shares = placed[parts > 0] * COVERAGE_BINS // lengths[parts > 0]
        tally.add_histogram("placed", np.minimum(shares, COVERAGE_BINS - 1), COVERAGE_BINS)
        tally.add_histogram("quality", qualities, BEST_QUALITY + 1)


def _metrics(totals: Counter[str]) -> Metrics:
    names = ("placements", "quality_60_reads", "split_reads", "placed_bases")
    metrics: Metrics = {name: totals[name] for name in names}
    metrics["placed_percent"] = percent(totals["placed_bases"], totals["bases"])
    return metrics


def _plot(tally: Tally, title: str, file_type: str) -> bytes:
    from pfpfm._reports.plot import draw_placements

    return draw_placements(tally, title, file_type)
