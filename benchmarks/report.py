"""Tables of results, and how a figure stands against its targets."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass

from benchmarks.timing import Usage

Cell = str | int | float | None
Row = dict[str, Cell]

MISSED = "MISSED"


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    rows: list[Row]

    def markdown(self) -> str:
        columns = list(dict.fromkeys(column for row in self.rows for column in row))
        lines = [
            columns,
            ["---"] * len(columns),
            *([format_cell(row.get(column)) for column in columns] for row in self.rows),
        ]
        body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return f"### {self.title}\n\n{self.note}\n\n{body}\n"


def format_cell(cell: Cell) -> str:
    """Measured numbers keep three significant digits."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, int) or cell == 0:
        return f"{cell:,.0f}"
    return f"{cell:,.{max(0, 2 - math.floor(math.log10(abs(cell))))}f}"


def spread(usages: Iterable[Usage]) -> Row:
    """The column that says how far apart the runs of a row's least steady program lay."""
    return {"spread": f"{max(usage.spread for usage in usages):.0%}"}


def judge(value: float, must: float, goal: float | None = None, *, at_most: bool = False) -> Row:
    """The columns that set a figure beside its targets."""
    sign, meets = ("≤", operator.le) if at_most else ("≥", operator.ge)
    columns: Row = {"must": f"{sign} {must:g}"}
    reached = "must" if meets(value, must) else MISSED
    if goal is not None:
        columns["goal"] = f"{sign} {goal:g}"
        reached = "goal" if meets(value, goal) else reached
    return {**columns, "reached": reached}
