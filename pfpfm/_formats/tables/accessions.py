"""Accessions of sequences and assemblies, which tables and files spell in several ways."""

import re
from collections.abc import Iterable, Iterator

_ASSEMBLY = re.compile(r"GC[AF]_(\d{9})(?!\d)")
_SEQUENCE = re.compile(r"(?:^|\|)([A-Z]{1,6}_?[A-Z]{0,6}\d{5,})(?:\.\d+)?(?=$|\|)")


def accession_in(text: str) -> str | None:
    """Without its version. An assembly has the same number in GenBank and in RefSeq."""
    if assemblies := _ASSEMBLY.findall(text):
        return f"GC_{assemblies[-1]}"
    found = _SEQUENCE.search(text)
    return found[1] if found else None


def stems_for(names: Iterable[str]) -> Iterator[str]:
    """What can stand before the first dot of an NCBI table's row for one of these."""
    for name in names:
        yield name.partition(".")[0]
        if (accession := accession_in(name)) and accession.startswith("GC_"):
            yield from (f"GC{source}{accession[2:]}" for source in "AF")
        elif accession:
            yield accession
