"""The FASTA that SAM, BAM or CRAM records were aligned to, for bases that the file leaves out."""

import os
import re
import threading
from typing import Any

from pfpfm._base.errors import InputError
from pfpfm._formats.sam.header import Header
from pfpfm._streams.source import Source, shown

_PIECE_BASES = 1 << 22


class AlignedReference:
    """Opens nothing until a record needs it, and checks each sequence against its @SQ line."""

    def __init__(self, source: Source, header: Header, path: str | None) -> None:
        self.path = path
        self._source, self._header = source, header
        self._sequences: list[dict[bytes, bytes]] | None = None
        self._numbers: dict[bytes, int] = {}
        self._files: dict[str, Any] = {}
        self._checked: set[tuple[str, bytes]] = set()
        self._lock = threading.Lock()

    def check_decoded_with(self, numbers: list[int]) -> None:
        """Check the sequences that htslib took for CRAM, which it does only for some slices."""
        with self._lock:
            for line in (self._line(number) for number in numbers):
                if path := self._file_that_htslib_takes(line):
                    self._check(path, line)

    def fetch(self, sequence: bytes | int, start: int, end: int) -> bytes:
        """Return bases from `path`, by the sequence's name or its number in the header."""
        assert self.path
        with self._lock:
            line = self._line(sequence)
            self._check(self.path, line)
            return self._bases(self.path, line[b"SN"], start, end)

    def _line(self, sequence: bytes | int) -> dict[bytes, bytes]:
        if self._sequences is None:
            self._sequences = self._header.sequences()
            self._numbers = {line[b"SN"]: number for number, line in enumerate(self._sequences)}
        if isinstance(sequence, bytes):
            if sequence not in self._numbers:
                return {b"SN": sequence}
            sequence = self._numbers[sequence]
        if sequence >= len(self._sequences):
            raise self._source.error(
                "the file is damaged: a record's reference is not in the header"
            )
        return self._sequences[sequence]

    def _file_that_htslib_takes(self, line: dict[bytes, bytes]) -> str | None:
        name = os.fsdecode(line[b"SN"])
        if self.path and name in self._open(self.path):
            return self.path
        path = os.fsdecode(line.get(b"UR", b"")).removeprefix("file:")
        if not os.path.isfile(path) or _is_in_local_store(os.fsdecode(line.get(b"M5", b""))):
            return None
        try:
            return path if name in self._open(path) else None
        except InputError:
            return None  # htslib cannot have used it either

    def _check(self, path: str, line: dict[bytes, bytes]) -> None:
        name = line[b"SN"]
        if (path, name) in self._checked:
            return
        if difference := self._difference(path, line):
            raise self._source.error(
                f"{path} is not the reference of these records: {shown(name)} {difference}; "
                "give the FASTA that they were aligned to with --reference"
            )
        self._checked.add((path, name))

    def _difference(self, path: str, line: dict[bytes, bytes]) -> str | None:
        fasta, name = self._open(path), line[b"SN"]
        if os.fsdecode(name) not in fasta:
            return "is not in it"
        length = fasta.get_reference_length(os.fsdecode(name))
        if line.get(b"LN", b"").isdigit() and int(line[b"LN"]) != length:
            return f"has {length:,} bases in it, and LN says {int(line[b'LN']):,}"
        if b"M5" in line:
            import hashlib

            digest = hashlib.md5(usedforsecurity=False)
            for start in range(0, length, _PIECE_BASES):
                digest.update(self._bases(path, name, start, start + _PIECE_BASES))
            if digest.hexdigest().encode() != line[b"M5"].lower():
                return "has other bases in it than the checksum M5 says"
        return None

    def _bases(self, path: str, name: bytes, start: int, end: int) -> bytes:
        try:
            bases: str = self._open(path).fetch(os.fsdecode(name), start, end)
        except (OSError, ValueError) as error:
            raise InputError(
                f"{path}: cannot read {shown(name)}; is its .fai out of date?"
            ) from error
        return bases.encode().upper()

    def _open(self, path: str) -> Any:
        if path not in self._files:
            self._files[path] = _open_fasta(path)
        return self._files[path]


def require_random_access(path: str) -> None:
    """Refuse what htslib cannot take as a reference, in words that name the user's file."""
    if not os.path.isfile(path):
        raise InputError(f"{path}: --reference must name a FASTA file on this machine")
    with Source(path) as source, open(path, "rb") as file:
        start = file.read(16)
        if not source.head.lstrip().startswith((b">", b"@")):
            raise source.wrong_format("FASTA for --reference")
        if not source.plain_file and not (start.startswith(b"\x1f\x8b") and b"BC\2\0" in start):
            raise source.error(
                "--reference must be plain FASTA or compressed with bgzip, which can be read "
                "in parts; decompress this file, and bgzip it if you like"
            )


def _open_fasta(path: str) -> Any:
    import tempfile

    import pysam

    from pfpfm._formats.sam.htslib_worker import linked

    require_random_access(path)
    verbosity = pysam.set_verbosity(0)
    try:
        with tempfile.TemporaryDirectory(prefix="pfpfm-") as folder:
            return pysam.FastaFile(linked(path, folder))
    except (OSError, ValueError) as error:
        cause = "cannot be used as --reference; samtools faidx tells why"
        raise InputError(f"{path}: {cause}") from error
    finally:
        pysam.set_verbosity(verbosity)


def local_stores() -> list[str]:
    """Return the entries of REF_PATH that are no URL."""
    entries = re.findall(
        r"\|?(?:URL=)?\w+://[^:/]*(?::\d+)?[^:]*|(?:[^:]|::)+", os.environ.get("REF_PATH", "")
    )
    return [entry for entry in entries if not re.match(r"\|?(?:URL=|\w+:+//)", entry)]


def _is_in_local_store(checksum: str) -> bool:
    """Tell whether htslib finds the sequence by its checksum, which it prefers to UR."""
    stores = (*(entry.replace("::", ":") for entry in local_stores()), os.getenv("REF_CACHE"))
    return any(os.path.isfile(_expanded(store, checksum)) for store in stores if store)


def _expanded(pattern: str, checksum: str) -> str:
    """Each %2s takes two digits of the checksum, and %s or the pattern's end takes the rest."""
    path, *parts = re.split(r"%(\d*)s", pattern)
    for width, text in zip(parts[::2], parts[1::2], strict=True):
        taken = int(width or len(checksum))
        path, checksum = path + checksum[:taken] + text, checksum[taken:]
    return os.path.join(path, checksum) if checksum else path
