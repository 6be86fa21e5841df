"""Put Kraken reports side by side: combine_reports.py SAMPLES.json reads|percent OUTPUT."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

Group = tuple[str, ...]

UNCLASSIFIED: Group = ("unclassified",)
ROOT: Group = ("root",)
ROW = re.compile(r" *[\d.]+\t(?P<reads>\d+)\t\d+\t\w+\t\d+\t(?P<indent>(?:  )*)(?P<name>[^\t]+)")


def read_report(sample: str, path: str) -> Counter[Group]:
    """Return the reads in and below each group. A group's path starts with the root."""
    reads: Counter[Group] = Counter()
    group: Group = ()
    with open(path, encoding="utf-8", errors="replace") as report:
        for number, line in enumerate(report, 1):
            row = ROW.fullmatch(line.rstrip("\n"))
            if not row or len(row["indent"]) // 2 > len(group):
                sys.exit(f"{sample}: line {number}: expected the report of pfpfm classify")
            group = (*group[: len(row["indent"]) // 2], row["name"])
            reads[group] += int(row["reads"])
    if not group:
        sys.exit(f"{sample}: this report is empty")
    return reads


def largest_first(samples: list[Counter[Group]]) -> list[Group]:
    """Each group comes before those below it."""
    totals: Counter[Group] = Counter()
    for reads in samples:
        totals.update(reads)

    def place(group: Group) -> list[tuple[int, str]]:
        return [(-totals[group[: depth + 1]], name) for depth, name in enumerate(group)]

    return [UNCLASSIFIED, *sorted(totals.keys() - {UNCLASSIFIED}, key=place)]


def label(group: Group) -> str:
    """The root is left out, unless a group would then pass for the unclassified reads."""
    return ";".join(group if group[1:] in ((), UNCLASSIFIED) else group[1:])


def cell(reads: Counter[Group], group: Group, unit: str) -> str:
    if unit == "reads":
        return str(reads[group])
    return f"{100 * reads[group] / max(reads[UNCLASSIFIED] + reads[ROOT], 1):.4f}"


def main(listing: str, unit: str, output: str) -> None:
    named = json.loads(Path(listing).read_text())
    samples = [read_report(name, path) for name, path in named]
    # Galaxy's reports hide a line that starts with "#".
    rows = [["group", *(" ".join(name.split()) for name, _ in named)]]
    for group in largest_first(samples):
        rows.append([label(group), *(cell(reads, group, unit) for reads in samples)])
    Path(output).write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
