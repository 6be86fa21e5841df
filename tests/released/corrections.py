r"""Where today's code differs from a recording on purpose, since the release was wrong.

Each entry is the narrowest that will do, and has its line in CHANGELOG.md. For example:

    Correction("an option now gives the old result", r"^count ", reword=(r"$", " --old"))
    Correction("a column is now right", r"^count ", replace=(r"\t0$", r"\t1"))
    Correction("a tag has been added", r"^map |map_reads", ignore=r"\tzz:i:\d+")
    Correction("a figure is now right", r"^map .*s.json", values={"s.json": {"reads_mapped": 3}})
"""

import re
from typing import NamedTuple


class Correction(NamedTuple):
    """`reword` and `replace` are the pattern and the replacement of `re.sub`."""

    why: str
    calls: str  # a pattern that is found in the recorded commands or expressions that it concerns
    reword: tuple[str, str] | None = None  # gives the call that has the recorded result today
    replace: tuple[str, str] | None = None  # turns each recorded line into the right one
    ignore: str | None = None  # is cut from each line, both as recorded and as given today
    added: str | None = None  # is found in the lines that only today's result has
    values: dict | None = None  # take the place of those recorded under the same keys, at any depth


SURER = "a read with one place in sight has the best quality"
SPLIT = "both parts of a short chimera are placed"
SPLIT_FIGURES = {"placements": 10, "split_reads": 1}
SHORT_READ_FIGURES = SPLIT_FIGURES | {
    "quality_60_reads": 6,
    "placed_bases": 457,
    "placed_percent": 74.0681,
}
LONE_FIGURES = SPLIT_FIGURES | {
    "quality_60_reads": 8,
    "placed_bases": 1112,
    "placed_percent": 69.6306,
}

CORRECTIONS = [
    Correction(
        "the released rule has a name", r"^classify .*runs", reword=("$", " --rule covered")
    ),
    Correction(
        "the released rule has a name",
        r"runs\.idx.*classify_many|classify_reads.*runs\.idx",
        reword=(r"\)$", ", rule='covered')"),
    ),
    Correction("a line has its best rival's score", r"^map |map_reads", ignore=r"\ts2:i:\d+"),
    Correction(SURER, r"^map |map_reads", replace=(r"\t(10|15|18|35|37)\ttp:A:P", r"\t60\ttp:A:P")),
    Correction(SURER, r"^map |map_reads", replace=(r"^(short_match.*)\t14\t", r"\1\t16\t")),
    Correction(SURER, r"^map .*s\.tsv", values={"s.tsv": {"quality_60_reads": "1"}}),
    Correction(SURER, r"map_reads.*barcodes", values={"value": {"quality_60_reads": 9}}),
    Correction(
        SPLIT, r"^map .*(-x sr --unm|hifi|sheet)|map_reads.*'sr'", added=r"^chimera\t85\t0\t40\t"
    ),
    Correction(
        SPLIT,
        r"map_reads.*'sr'",
        values={"value": SHORT_READ_FIGURES, "s.json": SHORT_READ_FIGURES},
    ),
    Correction(
        SPLIT,
        r"^map --batch",
        values={
            "all_mqc.json": {"data": {"lone": LONE_FIGURES, "paired": {"quality_60_reads": 3}}}
        },
    ),
    Correction(
        "in a collection, a read is placed on a genome that fits it best",
        r"^map .*strains",
        replace=(r"\tb1(\t700\t10\t390)\t249(.*)2\ts1:i:246", r"\ta2\1\t376\g<2>4\ts1:i:376"),
    ),
]


def corrected(call, recorded, make_call, corrections=CORRECTIONS):
    """Return what `make_call` gives for the call today, and what it should give."""
    relevant = [each for each in corrections if re.search(each.calls, call)]
    for each in relevant:
        call = re.sub(*each.reword, call) if each.reword else call
    now = make_call(call)
    for each in relevant:
        if each.replace:
            recorded = _substituted(recorded, *each.replace)
        if each.values:
            recorded = _updated(recorded, each.values)
        if each.added:
            now = _without_lines(now, each.added)
        if each.ignore:
            now, recorded = (_substituted(result, each.ignore, "") for result in (now, recorded))
    return now, recorded


def _substituted(result, pattern, replacement):
    if isinstance(result, dict):
        return {key: _substituted(each, pattern, replacement) for key, each in result.items()}
    if isinstance(result, list):
        return [_substituted(each, pattern, replacement) for each in result]
    return re.sub(pattern, replacement, result) if isinstance(result, str) else result


def _without_lines(result, pattern):
    if isinstance(result, dict):
        return {key: _without_lines(each, pattern) for key, each in result.items()}
    if isinstance(result, list):
        return [each for each in result if not (isinstance(each, str) and re.search(pattern, each))]
    return result


def _updated(result, values):
    if not (isinstance(result, dict) and isinstance(values, dict)):
        return values
    return result | {key: _updated(result[key], each) for key, each in values.items()}
