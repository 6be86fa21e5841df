"""Forty simulated haplotypes of chrX in the runs layout, beside the release's plain index."""

from collections.abc import Iterator

from benchmarks.data.fasta import read_records
from benchmarks.data.reads import accurate, noisy
from benchmarks.data.real import chrx
from benchmarks.data.references import haplotypes
from benchmarks.release import release_index
from benchmarks.report import Row, Table, judge
from benchmarks.side_by_side import search_seconds, sequence_lines, time_build
from benchmarks.suite import Suite


def run(suite: Suite) -> Iterator[Table]:
    reference = haplotypes()
    usage = time_build(suite, reference)
    size, old_size = (
        path.stat().st_size / 1e6
        for path in (suite.index_file(reference), release_index(reference))
    )
    row: Row = {"figure": "index, MB", "pfpfm": size, "release": old_size, "ratio": size / old_size}
    rows = [row | judge(size / old_size, 0.35, 0.15, at_most=True)]
    files = {
        name: sequence_lines(path.stem, (bases for _, bases in read_records(path)))
        for name, path in (
            ("accurate", accurate("chrX", chrx).file(100)),
            ("noisy", noisy("chrX", chrx).file(20)),
        )
    }
    searches = {name: f"seeds:{path}" for name, path in files.items()}
    seconds = search_seconds(suite, reference, reference, searches)
    for name, path in files.items():
        ours, release = (path.stat().st_size / 1e6 / each for each in seconds[name])
        row = {"figure": f"seeds of {name} reads, Mbp/s", "pfpfm": ours, "release": release}
        row["ratio"] = ours / release
        rows.append(row | (judge(ours / release, 0.8, 1.5) if name == "accurate" else {}))
    statistics = suite.index(reference)._searcher.statistics()
    rows += [
        {"figure": "build, s", "pfpfm": usage.seconds},
        {"figure": "build, GB", "pfpfm": usage.peak_bytes / 1e9},
        {"figure": "BWT runs", "pfpfm": statistics["bwt_runs"]},
        {"figure": "parse runs", "pfpfm": statistics["runs"]},
    ]
    note = "Two cores to build. Seeds time the search alone, on one core, with equal answers."
    yield Table("Haplotypes", note, rows)
