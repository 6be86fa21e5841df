"""Tables that people open in a spreadsheet, where a name must not turn into a formula."""

import re
from collections.abc import Iterable


def spreadsheet_table(rows: Iterable[Iterable[object]]) -> bytes:
    lines = ("\t".join(map(_cell, row)) + "\n" for row in rows)
    return "".join(lines).encode(errors="surrogateescape")


def _cell(value: object) -> str:
    if not isinstance(value, str):
        return str(value)
    text = re.sub(r"[\t\r\n]", " ", value)
    # An apostrophe makes text of a formula, and of a quote that would swallow the next rows.
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@", '"')) else text
