"""The names of groups."""

import re
from typing import NamedTuple

GroupPath = tuple[str, ...]  # the names below the root

ROOT = "root"
NO_GROUP = "."
UNCLASSIFIED = "unclassified"
UNEXPLAINED = "unexplained"
UNGROUPED = "ungrouped"
# Outputs use these words, so a group at the top of the tree that is so named is marked.
RESERVED = frozenset((ROOT, NO_GROUP, UNCLASSIFIED, UNEXPLAINED))

_ODD_SPACES = re.compile(r"[\x00-\x1f\x7f\x85\xa0\u2007\u202f\u2028\u2029]+")


class Taxon(NamedTuple):
    rank: str  # as ranks.py spells it
    id: int  # in a taxonomy, or 0


def one_line(name: str) -> str:
    """Make a name fit for a cell of a table and for a SAM tag."""
    return _ODD_SPACES.sub(" ", name).strip()


def marked(name: str) -> str:
    return f"{name} (group)"


def names_in(label: str) -> GroupPath:
    return tuple(filter(None, map(one_line, label.split(";"))))


def group_path(label: str) -> GroupPath:
    names = names_in(label)
    return names[1:] if names[:1] == (ROOT,) else names


def label_of(path: GroupPath) -> str:
    return ";".join(path) or ROOT
