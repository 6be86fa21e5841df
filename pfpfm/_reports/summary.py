"""A run's totals as JSON, as a table, or as MultiQC custom content."""

import json
import os
import re

SUMMARY_ENDINGS = (".json", ".tsv")

Metrics = dict[str, int | float]

_READ_FILE_ENDINGS = re.compile(
    r"(?i)(\.(fastq|fq|fasta|fa|fna|sam|u?bam|cram|dat))?(\.(b?gz|bz2|xz|zst))?$"
)


def sample_name(path: str) -> str:
    return "stdin" if path == "-" else _READ_FILE_ENDINGS.sub("", os.path.basename(path), count=1)


def percent(part: float, whole: float) -> float:
    return round(100 * part / whole, 4) if whole else 0.0


def format_summary(path: str, command: str, sample: str, metrics: Metrics) -> bytes:
    """Return the summary in the format that the path's ending asks for."""
    document: dict[str, object]
    if path.lower().endswith(".tsv"):
        names = "\t".join(["sample", *metrics])
        values = "\t".join([re.sub(r"[\t\r\n]", " ", sample), *map(str, metrics.values())])
        return os.fsencode(f"{names}\n{values}\n")
    if path.lower().endswith("_mqc.json"):
        document = _multiqc_section(command, sample, metrics)
    else:
        document = {"sample": sample, "command": command, **metrics}
    return json.dumps(document, indent=2).encode() + b"\n"


def _multiqc_section(command: str, sample: str, metrics: Metrics) -> dict[str, object]:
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
        "headers": {name: column(name) for name in metrics},
        "data": {sample: metrics},
    }
