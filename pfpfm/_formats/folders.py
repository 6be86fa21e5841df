"""The sequence files that a folder stands for."""

import os
import re
import warnings
from collections.abc import Collection, Iterable

from pfpfm._base.errors import InputError, InputWarning
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format
from pfpfm._streams.source import Source

READ_FORMATS = (Format.FASTA, Format.FASTQ, *ALIGNMENT_FORMATS)

_ENDINGS = {
    Format.FASTQ: "fq fastq",
    Format.FASTA: "fa fasta fna fas ffn fsa",
    Format.SAM: "sam",
    Format.BAM: "bam ubam",
    Format.CRAM: "cram",
    Format.GENBANK: "gb gbk gbff genbank",
    Format.EMBL: "embl",
    Format.TWO_BIT: "2bit",
    # These lie beside sequence files, and some would pass for one: a .dict is a SAM header.
    Format.TEXT: "dict faa fai fxi gzi bai crai csi md5 log csv tsv json html md pod5 fast5 tar",
}
_FORMATS_BY_ENDING = {
    f".{ending}": kind for kind, endings in _ENDINGS.items() for ending in endings.split()
}
_COMPRESSION = re.compile(r"(?i)\.(b?gz|bz2|xz|zst)$")
_NAMES_SHOWN = 3


def without_endings(path: str) -> str:
    """Return a file's name without the endings of its sequence format and its compression."""
    name = _COMPRESSION.sub("", os.path.basename(os.path.abspath(path)))
    stem, ending = os.path.splitext(name)
    is_known = _FORMATS_BY_ENDING.get(ending.lower(), Format.TEXT) is not Format.TEXT
    return stem if is_known or ending.lower() == ".dat" else name


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Sort with numbers by their value, so that _2 comes before _10."""

    def key(name: str) -> tuple[list[str | int], str]:
        parts = re.split(r"([0-9]+)", name)
        return [int(part) if place % 2 else part for place, part in enumerate(parts)], name

    return sorted(names, key=key)


def list_folder(folder: str) -> list[str]:
    try:
        return in_natural_order(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot read: {error.strerror or error}") from error


def sequence_files(paths: Iterable[str], formats: Collection[Format]) -> list[str]:
    """Replace each folder by its files of these formats."""
    files = []
    for path in paths:
        files += _files_of(path, formats) if path != "-" and os.path.isdir(path) else [path]
    return files


def _files_of(folder: str, formats: Collection[Format]) -> list[str]:
    files, others = [], []
    for name in list_folder(folder):
        path = os.path.join(folder, name)
        if not name.startswith(".") and _is_sequence_file(path, formats):
            files.append(path)
        else:
            others.append(name + "/" * os.path.isdir(path))
    if not files:
        has_samples = formats is READ_FORMATS and any(name.endswith("/") for name in others)
        advice = "; --batch takes each of its subfolders as a sample" if has_samples else ""
        raise InputError(f"{folder}: this folder holds no sequence files{advice}")
    warn_of_others(folder, others, "no sequence file")
    return files


def warn_of_others(folder: str, names: list[str], reason: str) -> None:
    if names:
        listed = ", ".join(names[:_NAMES_SHOWN]) + ", ..." * (len(names) > _NAMES_SHOWN)
        number = "1 entry" if len(names) == 1 else f"{len(names):,} entries"
        message = f"{folder}: passed over {number} as {reason}: {listed}"
        warnings.warn(message, InputWarning, stacklevel=1)


def _is_sequence_file(path: str, formats: Collection[Format]) -> bool:
    """A telling name settles it, so that a damaged file is read and found to be damaged."""
    if os.path.isdir(path):
        return False
    ending = os.path.splitext(_COMPRESSION.sub("", path.lower()))[1]
    if ending in _FORMATS_BY_ENDING:
        return _FORMATS_BY_ENDING[ending] in formats
    if not os.path.isfile(path):
        return False
    with Source(path) as source:
        return source.format in formats
