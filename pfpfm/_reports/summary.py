"""A run's totals as JSON, as a table, or as MultiQC custom content."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pfpfm._reports.spreadsheet import spreadsheet_table

SUMMARY_ENDINGS = (".json", ".tsv")

Metrics = dict[str, int | float]


class Summary(Mapping[str, Any]):
    """What a job found. Its figures are attributes, and also the items of a mapping.

    `sample` is the name of the reads, and `seconds` the time taken. The summary of a batch holds
    the totals, and in `samples` a summary of each sample. There, `paired_files` lists the files
    that were taken for pairs by their names.
    """

    paired_files: tuple[tuple[str, ...], ...] = ()

    def __init__(
        self,
        figures: Mapping[str, Any],
        seconds: float,
        sample: str = "",
        samples: Sequence["Summary"] = (),
    ) -> None:
        self._figures = dict(figures)
        self.seconds, self.sample, self.samples = seconds, sample, tuple(samples)

    def __getitem__(self, name: str) -> Any:
        return self._figures[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._figures:
            raise AttributeError(f"this summary has no {name!r}")
        return self._figures[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures]

    def __repr__(self) -> str:
        return f"Summary({', '.join(f'{name}={value!r}' for name, value in self.items())})"


def percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 4) if whole else 0.0


def format_summary(path: str, command: str, summaries: Sequence[Summary], as_list: bool) -> bytes:
    """Return a row for each summary, in the format that the path's ending asks for."""
    document: object
    if path.lower().endswith(".tsv"):
        rows = ([each.sample, *each.values()] for each in summaries)
        return spreadsheet_table([["sample", *summaries[0]], *rows])
    if path.lower().endswith("_mqc.json"):
        document = _multiqc_section(command, summaries)
    else:
        objects = [{"sample": each.sample, "command": command, **each} for each in summaries]
        document = objects if as_list else objects[0]
    return json.dumps(document, indent=2).encode() + b"\n"


def _multiqc_section(command: str, summaries: Sequence[Summary]) -> dict[str, object]:
    def column(name: str) -> dict[str, object]:
        title = name.removesuffix("_percent").replace("_", " ").capitalize()
        if name.endswith("_percent"):
            return {"title": f"% {title}", "min": 0, "max": 100, "format": "{:,.2f}"}
        return {"title": title, "min": 0, "format": "{:,.0f}"}

    # MultiQC merges the files of all samples that share this id into one table.
    section = f"pfpfm_{command}"
    return {
        "id": section,
        "section_name": f"pfpfm {command}",
        "description": "Exact matches of the reads against a reference.",
        "plot_type": "table",
        "pconfig": {"id": f"{section}_table", "title": f"pfpfm {command}"},
        "headers": {name: column(name) for name in summaries[0]},
        "data": {each.sample: dict(each) for each in summaries},
    }
