"""NCBI's accession2taxid and assembly_summary, which are too large to be held in memory."""

import io
import os
import re
from collections.abc import Iterable

from pfpfm._formats.tables.accessions import stems_for
from pfpfm._formats.tables.delimited_text import DelimitedTable, Row, as_stored
from pfpfm._streams.source import Source

_HEADER = re.compile(rb"(#.*\n)?(accession(\.version)?\t.*taxid|#\s*assembly_accession\t)")


def is_ncbi_table(path: str) -> bool:
    """A pipe can be read only once, so it is read like any other table."""
    if not os.path.isfile(path):
        return False
    with Source(path) as source:
        return bool(_HEADER.match(source.head))


def read_ncbi_table(path: str, names: Iterable[str]) -> DelimitedTable:
    """Keep the header, and the rows that may be about one of these records or files."""
    wanted = set(map(as_stored, stems_for(names)))
    with Source(path) as source:
        table = DelimitedTable(source.name, [], "\t")
        for number, line in enumerate(io.BufferedReader(source, 1 << 20), 1):
            if number <= 2 or line.partition(b"\t")[0].partition(b".")[0] in wanted:
                cells = line.decode(errors="surrogateescape").split("\t")
                table.rows.append(Row(number, [cell.strip() for cell in cells]))
        if not line.endswith(b"\n") and line.count(b"\t") + 1 < len(table.rows[:2][-1].cells):
            raise table.error(Row(number, []), "the file is cut short")
    return table
