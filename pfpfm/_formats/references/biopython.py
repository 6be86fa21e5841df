"""Read GenBank, EMBL and 2bit files through Biopython, which is slow to import."""

import io
import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, Literal

from Bio import BiopythonWarning, SeqIO
from Bio.Seq import UndefinedSequenceError

from pfpfm._streams.filters import Joined, pieces
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source, shown

_PARSERS = {Format.GENBANK: "genbank", Format.EMBL: "embl", Format.TWO_BIT: "twobit"}
_NO_ACCESSION = re.compile(r"(?i)(?:\W*|<?unknown.*|none|n/a)(?:\.\d+)?")
_PARSER_FAULTS = (ValueError, LookupError, AssertionError, RuntimeError, BiopythonWarning)


def read_records(source: Source) -> Iterator[tuple[bytes, bytes]]:
    """Yield the name and the bases of each record."""
    try:
        with _as_handle(source) as handle:
            records = SeqIO.parse(handle, _PARSERS[source.format])  # type: ignore[no-untyped-call]
            while (record := _next_record(records)) is not None:
                name = _name(record).encode("latin-1", "replace")
                if record.annotations.get("molecule_type", "").lower() == "protein":
                    raise source.error(f"record {shown(name)} is a protein")
                try:
                    yield name, bytes(record.seq)
                except UndefinedSequenceError:
                    raise source.error(f"record {shown(name)} has no sequence in it") from None
    except _PARSER_FAULTS as fault:
        cause = " ".join(str(fault).split())[:200]
        raise source.error(f"damaged or truncated {source.format.value}: {cause}") from fault


def _name(record: Any) -> str:
    """The accession or, where an editor wrote a placeholder for it, the LOCUS name."""
    name: str = record.id
    if _NO_ACCESSION.fullmatch(name) and not record.name.startswith("<unknown"):
        name = record.name
    return name


@contextmanager
def _as_handle(source: Source) -> Iterator[IO[Any]]:
    if source.format is not Format.TWO_BIT:
        # A record copied from a web page is laid out with no-break spaces.
        stream = io.BufferedReader(source)
        parts = iter(lambda: stream.read(1 << 18) + stream.readline(1 << 18), b"")
        spaced = Joined(part.replace(b"\xc2\xa0", b" ") for part in parts)
        with stream, io.TextIOWrapper(io.BufferedReader(spaced), encoding="latin-1") as text:
            yield text
        return
    # The parser needs a real file to seek in.
    with tempfile.TemporaryFile() as copy:
        copy.writelines(pieces(source))
        _check_two_bit_sizes(copy, "little" if source.head[0] == 0x43 else "big")
        copy.seek(0)
        yield copy


def _check_two_bit_sizes(file: IO[bytes], order: Literal["little", "big"]) -> None:
    """Refuse sizes that point past the end, for which the parser would loop and allocate."""
    size = file.seek(0, io.SEEK_END)

    def number(position: int, width: int = 4) -> int:
        if position + width > size:
            raise ValueError("a record runs past the end of the file")
        file.seek(position)
        return int.from_bytes(file.read(width), order)

    if number(4) != 0:
        raise ValueError("only version 0 can be read; twoBitToFa converts the others")
    entry = end = 16
    for _ in range(number(8)):
        entry += 1 + number(entry, 1) + 4
        record = number(entry - 4)
        mask_blocks = record + 8 + 8 * number(record + 4)
        bases = mask_blocks + 8 + 8 * number(mask_blocks)
        end = max(end, bases + (number(record) + 3) // 4)
        number(end, 0)
    if end + 4 <= size and number(end) == number(0):
        raise ValueError("2bit files cannot be joined with cat; give them one by one")


def _next_record(records: Iterator[Any]) -> Any:
    with warnings.catch_warnings():
        # Faults in the annotation do not matter, but a cut sequence is a mere warning too.
        warnings.simplefilter("ignore", BiopythonWarning)
        warnings.filterwarnings("error", "Premature end|Expected sequence length")
        return next(records, None)
