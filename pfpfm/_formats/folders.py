"""The sequence files that a folder stands for."""

import os
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from pfpfm._base.errors import InputError, warn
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
# Beside a genome, NCBI puts its genes, and the same bases again in GenBank's format.
_NCBI_GENOME = re.compile(r"GC[AF]_.*(?<!_from)_genomic\.fna(\.gz)?")
_NCBI_EXTRACT = re.compile(r"(.*_)?((cds|rna)_from_genomic\.fna|rna\.fna|genomic\.gbff)(\.gz)?")
NO_SEQUENCES = "hidden, or not a sequence file that this command reads"
SUBFOLDER = "subfolders are read only with --recursive (-r)"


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


def sequence_files(
    paths: Iterable[str],
    formats: Collection[Format],
    recursive: bool = False,
    more_advice: str = "",
) -> list[str]:
    """Replace each folder by its files of these formats."""
    files = []
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            files.append(path)
            continue
        listing = list_files(path, formats, recursive)
        if not listing.files:
            advice = f"; --recursive (-r) also reads its subfolders{more_advice}" * bool(
                listing.folders
            )
            raise InputError(f"{path}: this folder holds no sequence files{advice}")
        warn_of_others(path, listing.folders, SUBFOLDER)
        warn_of_others(path, listing.others, NO_SEQUENCES)
        files += listing.files
    return files


class Listing(NamedTuple):
    files: list[str]
    folders: list[str]  # that were not entered
    others: list[str]


def list_files(
    folder: str, formats: Collection[Format], recursive: bool, entered: set[str] | None = None
) -> Listing:
    """No folder is entered twice, even if links lead to it."""
    listing, entered = Listing([], [], []), set() if entered is None else entered
    entered.add(os.path.realpath(folder))
    try:
        names = in_natural_order(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot read: {error.strerror or error}") from error
    has_genome = recursive and any(map(_NCBI_GENOME.fullmatch, names))
    for name in names:
        path = os.path.join(folder, name)
        if name.startswith(".") or (has_genome and _NCBI_EXTRACT.fullmatch(name)):
            listing.others.append(path)
        elif not os.path.isdir(path):
            (listing.files if _is_sequence_file(path, formats) else listing.others).append(path)
        elif not recursive:
            listing.folders.append(path)
        elif os.path.realpath(path) not in entered:
            for mine, more in zip(listing, list_files(path, formats, True, entered), strict=True):
                mine += more
    return listing


def warn_of_others(folder: str, paths: list[str], reason: str) -> None:
    if paths:
        names = [os.path.relpath(path, folder) + "/" * os.path.isdir(path) for path in paths]
        listed = ", ".join(names[:_NAMES_SHOWN]) + ", ..." * (len(names) > _NAMES_SHOWN)
        number = "1 entry" if len(names) == 1 else f"{len(names):,} entries"
        warn(f"{folder}: skipped {number} ({reason}): {listed}")


def format_by_ending(path: str) -> Format | None:
    return _FORMATS_BY_ENDING.get(os.path.splitext(_COMPRESSION.sub("", path.lower()))[1])


def _is_sequence_file(path: str, formats: Collection[Format]) -> bool:
    """A telling name settles it, so that a damaged file is read and found to be damaged."""
    if named := format_by_ending(path):
        return named in formats
    if not os.path.isfile(path):
        return False
    with Source(path) as source:
        return source.format in formats
