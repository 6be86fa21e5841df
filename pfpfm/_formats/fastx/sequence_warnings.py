"""The warnings for FASTA and FASTQ that can be read, but are probably not what was meant."""

from typing import NamedTuple

import numpy as np

from pfpfm._base.spans import Spans
from pfpfm._streams.source import Source, shown


class Strays(NamedTuple):
    """Punctuation among the bases: the first sign, where it is, and how many there are."""

    sign: bytes
    place: str
    total: int | None = None


def warn_of_strays(source: Source, strays: Strays) -> None:
    others = "like all stray punctuation"
    if strays.total is not None:
        others = (
            f"the first of {strays.total:,} stray signs" if strays.total > 1 else "a stray sign"
        )
    message = f"{strays.place}: {shown(strays.sign)} is no base and is read as N ({others})"
    source.warn_once("strays", message)


def warn_of_bases_in_header(source: Source, place: str) -> None:
    source.warn_once(
        "bases in header",
        f"{place}: the sequence is empty, because its bases are in the '>' line; "
        "they belong on a line of their own below it",
    )


def first_with_linkage_marks(sequences: Spans) -> int | None:
    """Find a sequence with * in it, which is how suppliers write phosphorothioate bonds."""
    letters = np.frombuffer(sequences.data, np.uint8)[: sequences.ends.max(initial=0)]
    is_mark = letters == ord("*")
    return int(sequences.ends.searchsorted(is_mark.argmax(), "right")) if is_mark.any() else None


def warn_of_linkage_marks(source: Source, place: str) -> None:
    advice = "if it marks a phosphorothioate bond in a primer, remove it"
    source.warn_once("marks", f"{place}: '*' is read as N, which matches nothing; {advice}")
