"""Restore the bases that SAM and BAM records give as '=', as after `samtools calmd -e`."""

import re
import struct
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Spans
from pfpfm._formats.reads.record_error import RecordError
from pfpfm._formats.sam.aligned_reference import AlignedReference

_OPERATIONS = b"MIDNSHP=X???????"
_COMPLEMENT = bytes.maketrans(b"ACGTU", b"TGCAA")
_UNMAPPED, _REVERSED = 0x4, 0x10


class _Alignment(NamedTuple):
    sequence: bytes | int
    start: int
    cigar: list[tuple[int, int]]  # the length and the letter of each operation


def restore_bases(
    text: memoryview,
    records: NDArray[np.void],
    is_bam: bool,
    reference: AlignedReference | None,
    reads: Spans,
) -> int | None:
    """Replace each '=' by the base that it is aligned to. Return the first read that has none."""
    unaligned = []
    bases = np.frombuffer(reads.data, np.uint8)[: reads.ends[-1]]
    omitted = bases == ord("=")
    restored = np.full(len(bases), ord("N"), np.uint8)
    # Not np.unique: a thread inside it aborts the process, if an error elsewhere ends the run.
    holders = np.bincount(reads.ends.searchsorted(np.flatnonzero(omitted), "right"))
    for number in np.flatnonzero(holders).tolist():
        flag = records[number]["flag"]
        alignment = None if flag & _UNMAPPED else _alignment(text, records[number], is_bam)
        if alignment is None:
            unaligned.append(number)
            continue
        start, end = reads.starts[number], reads.ends[number]
        along = _reference_along_read(reference, number, end - start, alignment)
        along = along.translate(_COMPLEMENT)[::-1] if flag & _REVERSED else along
        restored[start:end] = np.frombuffer(along, np.uint8)
    np.copyto(bases, restored, where=omitted)
    return min(unaligned, default=None)


def _reference_along_read(
    aligned_to: AlignedReference | None, number: int, length: int, alignment: _Alignment
) -> bytes:
    if aligned_to is None or aligned_to.path is None:
        raise RecordError(
            number,
            "'=' in SEQ stands for a base of the reference; "
            "give the FASTA that the reads were aligned to with --reference",
        )
    if length != sum(size for size, letter in alignment.cigar if letter in b"MIS=X"):
        raise RecordError(number, "CIGAR and SEQ have different lengths")
    span = sum(size for size, letter in alignment.cigar if letter in b"MDN=X")
    reference = aligned_to.fetch(alignment.sequence, alignment.start, alignment.start + span)
    parts, position = [], 0
    for size, letter in alignment.cigar:
        if letter in b"M=X":
            parts.append(reference[position : position + size].ljust(size, b"N"))
        elif letter in b"IS":
            parts.append(b"N" * size)
        position += size if letter in b"MDN=X" else 0
    return b"".join(parts)


def _alignment(text: memoryview, record: np.void, is_bam: bool) -> _Alignment | None:
    """Return None for a record without a place or a CIGAR."""
    head = bytes(text[record["start"] : record["sequence_start"]])
    if not is_bam:
        _, _, name, position, _, operations = head.split(b"\t")[:6]
        cigar = [(int(size), op[0]) for size, op in re.findall(rb"(\d{1,10})(\D)", operations)]
        start = int(position) - 1 if re.fullmatch(rb"\d{1,12}", position) else -1
        return _Alignment(name, start, cigar) if cigar and start >= 0 and name != b"*" else None

    sequence, start, name_length = struct.unpack_from("<iiB", head, 4)
    cigar = _unpacked(head[36 + name_length :])
    if len(cigar) == 2 and cigar[0] == (record["length"], ord("S")):
        # A CIGAR of over 65,535 operations is kept in the tag CG.
        tags = bytes(text[record["extra_start"] : record["extra_end"]])
        if moved := tags.partition(b"CGBI")[2]:
            cigar = _unpacked(moved[4 : 4 + 4 * int.from_bytes(moved[:4], "little")])
    return _Alignment(sequence, start, cigar) if cigar and min(sequence, start) >= 0 else None


def _unpacked(cigar: bytes) -> list[tuple[int, int]]:
    codes = struct.unpack_from(f"<{len(cigar) // 4}I", cigar)
    return [(code >> 4, _OPERATIONS[code & 15]) for code in codes]
