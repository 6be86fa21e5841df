"""Run pfpfm beside its peers, print Markdown tables and save them as JSON.

The status is 1 if a must is missed, answers differ or a program fails.
"""

import argparse
import dataclasses
import importlib
import json
import os
import platform
import re
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

from benchmarks.cache import cache_folder
from benchmarks.errors import BenchmarkError, MissingProgramError
from benchmarks.report import MISSED, Table
from benchmarks.suite import Suite, compile_bytecode

DEFAULT_PARTS = (
    "seeds",
    "counts",
    "methods",
    "building",
    "sars_collections",
    "threads",
    "many_samples",
    "tagging",
    "filtering",
    "filtering_gzip",
    "scaling",
    "accuracy",
    "groups",
    "profiles",
    "mismatches",
    "compact",
    "placing",
    "chains",
    "cliffs",
    "hard",
    "limits",
    "release",
)
LARGE_PARTS = ("collection_sizes", "haplotypes", "human")
PARTS = (*DEFAULT_PARTS, *LARGE_PARTS)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: not the last three)"
    )
    parser.add_argument("--rounds", type=int, default=3, help="runs of each program (default: 3)")
    parser.add_argument(
        "--quick", action="store_const", dest="rounds", const=1, help="the same as --rounds 1"
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("build/benchmarks"),
        metavar="FOLDER",
        help="gets PART.json and PART.md (default: %(default)s)",
    )
    parser.add_argument(
        "--human-size",
        type=int,
        default=3100,
        metavar="MBP",
        help="the reference of the part human, up to 3,300 (default: %(default)s)",
    )
    arguments = parser.parse_args()
    for part in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {part!r}; choose from {', '.join(PARTS)}")
    return arguments


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (
        f"pfpfm {version('pfpfm')}, Python {platform.python_version()}, "
        f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory / 2**30:.0f} GiB"
    )


def run_part(part: str, suite: Suite, output: Path) -> tuple[list[Table], BenchmarkError | None]:
    """The part's tables, and what stopped it if anything did. Finished tables are saved."""
    tables = []
    problem = None
    try:
        for table in importlib.import_module(f"benchmarks.parts.{part}").run(suite):
            print(table.markdown(), flush=True)
            tables.append(table)
    except BenchmarkError as error:
        problem = error
    results = {
        "machine": describe_machine(),
        "rounds": suite.rounds,
        "problem": problem and str(problem),
        "tables": [dataclasses.asdict(table) for table in tables],
    }
    (output / f"{part}.json").write_text(json.dumps(results, indent=1) + "\n")
    (output / f"{part}.md").write_text("\n".join(map(Table.markdown, tables)), encoding="utf-8")
    return tables, problem


def main() -> int:
    arguments = parse_arguments()
    arguments.output.mkdir(parents=True, exist_ok=True)
    compile_bytecode()
    rounds = arguments.rounds
    print(f"{describe_machine()}; {'single runs' if rounds == 1 else f'medians of {rounds}'}\n")
    closing_lines = []
    failed = False
    with tempfile.TemporaryDirectory(dir=cache_folder(), prefix="run-") as folder:
        suite = Suite(rounds, arguments.human_size, Path(folder))
        for part in arguments.parts or DEFAULT_PARTS:
            start = time.perf_counter()
            tables, problem = run_part(part, suite, arguments.output)
            verdicts = [
                row["reached"] for table in tables for row in table.rows if "reached" in row
            ]
            line = f"- {part}: {time.perf_counter() - start:.0f} s"
            failed |= MISSED in verdicts
            if verdicts:
                line += f", {len(verdicts) - verdicts.count(MISSED)} of {len(verdicts)} musts met"
            if problem:
                skipped = isinstance(problem, MissingProgramError)
                failed |= not skipped
                line += f", {'cut short' if skipped else 'FAILED'}: {problem}"
                print(line, file=sys.stderr, flush=True)
            closing_lines.append(line)
    print("\n".join(closing_lines))
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
