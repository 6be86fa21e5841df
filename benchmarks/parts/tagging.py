"""Tagging BAM, beside copying it with samtools."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing
from benchmarks.cache import cached, preload
from benchmarks.checks import require_equal
from benchmarks.data.real import chrx
from benchmarks.report import Row, Table, judge
from benchmarks.suite import Suite
from benchmarks.workloads import CHRX_ACCURATE

_MEGABASES = 100
_TAGS = ("xc", "xn", "xl", "xb")


def run(suite: Suite) -> Iterator[Table]:
    note = "Unaligned BAM of simulated accurate reads to BAM, one core, whole process."
    yield Table("Tagging", note, [_tagging(suite, level) for level in (1, 6)])


def _tagging(suite: Suite, level: int) -> Row:
    tagged, copied = suite.folder / "tagged.bam", suite.folder / "copied.bam"

    def tag(reads: Path) -> timing.Usage:
        options = "--compression-level", level, "-o", tagged
        return timing.run(suite.command("tag", chrx(), reads, *options))

    checked = _unaligned_bam(CHRX_ACCURATE.checked_file())
    tag(checked)
    require_equal(
        "tagged records without their tags",
        timing.output_of(["samtools", "view", "-x", ",".join(_TAGS), tagged]).splitlines(),
        timing.output_of(["samtools", "view", checked]).splitlines(),
    )
    reads = preload(_unaligned_bam(CHRX_ACCURATE.reads.file(_MEGABASES)))
    copy: timing.Command = ["samtools", "view", "-O", f"bam,level={level}", "-o", copied, reads]
    ours, theirs = timing.alternate(
        {"pfpfm": partial(tag, reads), "samtools": partial(timing.run, copy)}, suite.rounds
    ).values()
    ratio = ours.seconds / theirs.seconds
    return {
        "compression level": level,
        "Mbp": _MEGABASES,
        "pfpfm-tag, s": ours.seconds,
        "samtools view, s": theirs.seconds,
        "ratio of file sizes": tagged.stat().st_size / copied.stat().st_size,
        "ratio": ratio,
        **judge(ratio, 1.5, at_most=True),
    }


def _unaligned_bam(reads: Path) -> Path:
    return cached(
        f"reads/{reads.stem}.bam",
        lambda path: timing.run(["samtools", "import", "-0", reads, "-o", path]),
    )
