"""nf-core's sample sheet."""

import os

from pfpfm._base.errors import InputError
from pfpfm._formats.typed_table import as_stored, read_typed_table

_EXPECTED = "a sample sheet with the columns sample, fastq_1 and optionally fastq_2"
# What R, pandas and people write for a mate file that there is not.
_NO_FILE = ("", "na", "n/a", "#n/a", "nan", "none", "null", "-", ".")


def read_sample_sheet(path: str) -> dict[str, list[list[str]]]:
    """Return each sample's read files and, if it has any, its mate files."""
    table = read_typed_table(path, _EXPECTED)
    found = table.below_header("sample", "fastq1")
    if not found:
        raise InputError(f"{table.name}: there is no header line; expected {_EXPECTED}")
    columns, rows = found
    samples: dict[str, list[list[str]]] = {}
    lines: dict[tuple[str, str], int] = {}
    for row in rows:
        if row.cells[0].startswith("#"):
            continue
        cells = (row.cell(columns.get(key)) for key in ("sample", "fastq1", "fastq2"))
        name, reads, mates = map(os.fsdecode, map(as_stored, cells))
        if not name or not reads:
            raise table.error(row, f"the column {'fastq_1' if name else 'sample'} is empty")
        if any(character in name + reads + mates for character in "\0\n"):
            raise table.error(row, "a name holds a line break or a NUL; is a quote not closed?")
        files = [reads] if mates.lower() in _NO_FILE else [reads, mates]
        inputs = samples.setdefault(name, [[] for _ in files])
        if len(inputs) != len(files):
            raise table.error(row, f"sample {name!r} has rows with and without fastq_2")
        for paths, file in zip(inputs, files, strict=True):
            if (earlier := lines.setdefault((name, file), row.line)) != row.line:
                raise table.error(row, f"sample {name!r} has {file} already, in line {earlier}")
            paths.append(_located(file, path))
    if not samples:
        raise InputError(f"{table.name}: the sheet has no samples")
    return samples


def _located(file: str, sheet: str) -> str:
    """Look in the working folder, as nf-core does, and failing that beside the sheet."""
    if file == "-":
        return "./-"
    others = os.path.join(os.path.dirname(sheet), file), os.path.expanduser(file)
    return next(filter(os.path.exists, (file, *others)), file)
