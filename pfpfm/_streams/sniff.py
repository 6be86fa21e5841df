"""Tell what a file holds from its first bytes, after decompression."""

import re
from enum import Enum

INDEX_MAGIC = b"PFPFMIDX"


class Format(Enum):
    """A kind of file. The value completes the sentence "this is ..."."""

    EMPTY = "empty"
    FASTA = "FASTA"
    FASTQ = "FASTQ"
    SAM = "SAM"
    BAM = "BAM"
    CRAM = "CRAM"
    GENBANK = "GenBank"
    EMBL = "EMBL"
    TWO_BIT = "2bit"
    INDEX = "a pfpfm index"
    PROTEIN = "a protein FASTA"
    HTML = "an HTML or XML page, perhaps from a failed download"
    FAST5 = "a FAST5 (HDF5) file of raw signal, which needs basecalling first"
    POD5 = "a POD5 file of raw signal, which needs basecalling first"
    SRA = "an SRA archive, which fasterq-dump turns into FASTQ"
    ARCHIVE = "a zip or tar archive, which needs unpacking first"
    DOCUMENT = "a PDF or word-processor document"
    BARE_SEQUENCE = "a sequence without a '>name' line before it"
    TEXT = "text in no known sequence format"
    BINARY = "binary data in no known sequence format"


ALIGNMENT_FORMATS = (Format.SAM, Format.BAM, Format.CRAM)
REFERENCE_FORMATS = (Format.FASTA, Format.GENBANK, Format.EMBL, Format.TWO_BIT)

_SIGNATURES = (
    (INDEX_MAGIC, Format.INDEX),
    (b"BAM\1", Format.BAM),
    ((b"CRAM\1", b"CRAM\2", b"CRAM\3", b"CRAM\4"), Format.CRAM),
    ((b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43"), Format.TWO_BIT),
    (b"\x89HDF", Format.FAST5),
    (b"\x8bPOD", Format.POD5),
    (b"NCBI.sra", Format.SRA),
    (b"PK\3\4", Format.ARCHIVE),
    ((b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0"), Format.DOCUMENT),
)
_SAM_HEADER = re.compile(rb"@(?:HD|SQ|RG|PG|CO)\t")
_SAM_RECORD = re.compile(rb"[^\t\n@>][^\t\n]*\t\d+\t[^\t\n]+\t\d+\t\d+\t[*\d]")
# Where a name starts as a FASTA line does, more must fit, and no line without tabs may follow.
_SAM_RECORD_LIKE_FASTA = re.compile(
    rb"\s*[>;][^\t\n]*\t\d+\t[^\t\n]+\t\d+\t\d+\t(?:\*|[\dMIDNSHP=X]+)"
    rb"(?:\Z|\t[^\t\n]+\t\d+\t-?\d+\t[^\n]*(?:\s*\Z|\n\s*\S[^\t\n]*\t))"
)
_LEADING_COMMENTS = re.compile(rb"(?:\s*;[^\n]*)*(?:\s|\xc2\xa0|\xe2\x80[\x80-\x8f\xaf])*")
_NOT_SEQUENCE_LINE = re.compile(rb"(?m)^[ \t]*[>;].*")


def sniff(head: bytes) -> Format:
    """Name the format of the file that starts with these bytes."""
    for signature, kind in _SIGNATURES:
        if head.startswith(signature):
            return kind
    if head[257:263] in (b"ustar\0", b"ustar "):
        return Format.ARCHIVE
    if _SAM_RECORD_LIKE_FASTA.match(head):
        return Format.SAM
    comments = _LEADING_COMMENTS.match(head)
    text = head[comments.end() :] if comments else head
    if not text:
        return Format.FASTA if head.strip() else Format.EMPTY
    if b"\0" in text[:64]:
        return Format.BINARY
    if _SAM_HEADER.match(text) or _SAM_RECORD.match(text):
        return Format.SAM
    if text.startswith(b"@"):
        return Format.FASTQ
    if text.startswith(b">"):
        return Format.PROTEIN if _is_protein(text) else Format.FASTA
    if text.startswith(b"<"):
        return Format.HTML
    if text.startswith(b"ID   "):
        return Format.EMBL
    if text.startswith(b"LOCUS ") or b"\nLOCUS       " in text:
        return Format.GENBANK
    if re.fullmatch(rb"[ACGTUNacgtun\s]+", text[:200]):
        return Format.BARE_SEQUENCE
    return Format.BINARY if re.search(rb"[\0-\x08\x0e-\x1f]", text) else Format.TEXT


def _is_protein(fasta: bytes) -> bool:
    # These five letters make up over a quarter of a typical protein. I is inosine in a primer.
    residues = b"".join(_NOT_SEQUENCE_LINE.sub(b"", fasta).split()).upper()
    telling = len(residues) - len(residues.translate(None, b"EFLPQ"))
    return telling >= 2 and telling > len(residues) / 12
