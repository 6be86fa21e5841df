"""Taxonomic ranks, as the letters of Kraken's report. A node without a rank has ""."""

import re

SPECIES = "S"
MAIN_RANKS = "DPCOFGS"

_BY_NAME = {
    **dict.fromkeys(("domain", "superkingdom", "acellularroot"), "D"),
    **{name: name[0].upper() for name in ("kingdom", "phylum", "class", "order", "family")},
    "genus": "G",
    "species": SPECIES,
}
_BY_PREFIX = {
    **{letter.lower(): letter for letter in MAIN_RANKS + "K"},
    **{f"D_{depth}": letter for depth, letter in enumerate(MAIN_RANKS)},
    "sk": "D",
}
_PREFIX = re.compile(r"([a-z]+|D_\d)__")


def named_rank(name: str) -> str:
    """The rank that a heading or a taxdump names."""
    return _BY_NAME.get(re.sub(r"[\W_]", "", name).lower(), "")


def prefixed_rank(name: str) -> str:
    """The rank of a name such as g__Listeria."""
    found = _PREFIX.match(name)
    return _BY_PREFIX.get(found[1], "") if found else ""
