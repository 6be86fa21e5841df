"""Restore the bases that SAM and BAM records give as '=', as after `samtools calmd -e`."""

import re
import struct
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pfpfm._base.spans import Spans
from pfpfm._streams.sniff import Format

if TYPE_CHECKING:
    from pfpfm._formats.chunk import Chunk

_OPERATIONS = b"MIDNSHP=X???????"
_COMPLEMENT = bytes.maketrans(b"ACGTU", b"TGCAA")
_UNMAPPED, _REVERSED = 0x4, 0x10


class _Alignment(NamedTuple):
    sequence: bytes | int
    start: int
    cigar: list[tuple[int, int]]  # the length and the letter of each operation


def restore_bases(chunk: "Chunk", reads: Spans) -> None:
    """Replace each '=' in the reads by the base that it is aligned to."""
    bases = np.frombuffer(reads.data, np.uint8)[: reads.ends[-1]]
    omitted = bases == ord("=")
    restored = np.full(len(bases), ord("N"), np.uint8)
    # Not np.unique: a thread inside it aborts the process, if an error elsewhere ends the run.
    holders = np.bincount(reads.ends.searchsorted(np.flatnonzero(omitted), "right"))
    for number in np.flatnonzero(holders).tolist():
        flag = chunk.records[number]["flag"]
        alignment = None if flag & _UNMAPPED else _alignment(chunk, number)
        if alignment is None:
            message = "'=' in SEQ stands for no base where a read is not aligned, and is read as N"
            chunk.source.warn_once("=", f"{chunk.place(number)}: {message}")
            continue
        start, end = reads.starts[number], reads.ends[number]
        along = _reference_along_read(chunk, number, alignment)
        along = along.translate(_COMPLEMENT)[::-1] if flag & _REVERSED else along
        restored[start:end] = np.frombuffer(along, np.uint8)
    np.copyto(bases, restored, where=omitted)


def _reference_along_read(chunk: "Chunk", number: int, alignment: _Alignment) -> bytes:
    if chunk.aligned_to is None or chunk.aligned_to.path is None:
        raise chunk.error(
            number,
            "'=' in SEQ stands for a base of the reference; "
            "give the FASTA that the reads were aligned to with --reference",
        )
    length = sum(size for size, letter in alignment.cigar if letter in b"MIS=X")
    if length != chunk.records[number]["length"]:
        raise chunk.error(number, "CIGAR and SEQ have different lengths")
    span = sum(size for size, letter in alignment.cigar if letter in b"MDN=X")
    reference = chunk.aligned_to.fetch(alignment.sequence, alignment.start, alignment.start + span)
    parts, position = [], 0
    for size, letter in alignment.cigar:
        if letter in b"M=X":
            parts.append(reference[position : position + size].ljust(size, b"N"))
        elif letter in b"IS":
            parts.append(b"N" * size)
        position += size if letter in b"MDN=X" else 0
    return b"".join(parts)


def _alignment(chunk: "Chunk", number: int) -> _Alignment | None:
    """Return None for a record without a place or a CIGAR."""
    record = chunk.records[number]
    head = bytes(chunk.text[record["start"] : record["sequence_start"]])
    if chunk.format is Format.SAM:
        _, _, name, position, _, text = head.split(b"\t")[:6]
        cigar = [(int(size), op[0]) for size, op in re.findall(rb"(\d{1,10})(\D)", text)]
        start = int(position) - 1 if re.fullmatch(rb"\d{1,12}", position) else -1
        return _Alignment(name, start, cigar) if cigar and start >= 0 and name != b"*" else None

    sequence, start, name_length = struct.unpack_from("<iiB", head, 4)
    cigar = _unpacked(head[36 + name_length :])
    if len(cigar) == 2 and cigar[0] == (record["length"], ord("S")):
        # A CIGAR of over 65,535 operations is kept in the tag CG.
        tags = bytes(chunk.text[record["extra_start"] : record["extra_end"]])
        if moved := tags.partition(b"CGBI")[2]:
            cigar = _unpacked(moved[4 : 4 + 4 * int.from_bytes(moved[:4], "little")])
    return _Alignment(sequence, start, cigar) if cigar and min(sequence, start) >= 0 else None


def _unpacked(cigar: bytes) -> list[tuple[int, int]]:
    codes = struct.unpack_from(f"<{len(cigar) // 4}I", cigar)
    return [(code >> 4, _OPERATIONS[code & 15]) for code in codes]
