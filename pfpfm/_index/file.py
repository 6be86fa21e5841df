"""The index file. docs/file-format.md describes it."""

import json
import mmap
import os
import stat
import struct
from collections.abc import Callable, Iterator
from threading import Thread
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from xxhash import xxh3_64, xxh3_64_intdigest

from pfpfm._base.errors import IndexFileError, MemoryLimitError
from pfpfm._base.pages import CACHE_LINE, Array, allocate
from pfpfm._core.contents import Contents, Parameters, required_sections
from pfpfm._index.wrong_files import describe_other_file
from pfpfm._streams.sniff import INDEX_MAGIC as MAGIC

__all__ = ["FORMAT_VERSION", "MAGIC", "Loaded", "map_checked_index", "read_index", "write_index"]

FORMAT_VERSION = 3
BLOCK_BYTES = 1 << 20  # of the body under one checksum; checked while it is still in the cache
MAX_HEADER_BYTES = 64 << 20

_PREFIX = struct.Struct("<8sII")  # magic, version, size of the header
_CHECKSUM = struct.Struct("<Q")
_HEADER_START = _PREFIX.size + _CHECKSUM.size
_REBUILD = "copy it again, or rebuild it with pfpfm-index"


class Loaded(NamedTuple):
    contents: Contents
    identity: int  # the header's checksum, which covers the body's
    version: int


def write_index(contents: Contents, file: BinaryIO) -> int:
    """Write an index and return its identity."""
    sections, pieces, size = {}, list[Array](), 0
    for name, section in sorted(contents.sections.items()):
        sections[name] = [size, section.nbytes, section.dtype.str]
        pieces += [section.view(np.uint8), np.zeros(-section.nbytes % CACHE_LINE, np.uint8)]
        size += section.nbytes + len(pieces[-1])
    fields = {
        "parameters": contents.parameters._asdict(),
        "statistics": contents.statistics,
        "sections": sections,
        "body_size": size,
        "checksums": list(_block_checksums(pieces)),
    }
    header = json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()
    header += b" " * (-(_HEADER_START + len(header)) % CACHE_LINE)
    prefix = _PREFIX.pack(MAGIC, FORMAT_VERSION, len(header))
    identity = xxh3_64_intdigest(prefix + header)
    file.write(prefix + _CHECKSUM.pack(identity) + header)
    for piece in pieces:
        for start in range(0, len(piece), 64 * BLOCK_BYTES):  # in steps, to stay interruptible
            file.write(piece[start : start + 64 * BLOCK_BYTES].data)
    return identity


def _block_checksums(pieces: list[Array]) -> Iterator[int]:
    checksum, room = xxh3_64(), BLOCK_BYTES
    for piece in pieces:
        while len(piece):
            part, piece = piece[:room], piece[room:]
            checksum.update(part.data)
            room -= len(part)
            if not room:
                yield checksum.intdigest()
                checksum, room = xxh3_64(), BLOCK_BYTES
    if room < BLOCK_BYTES:
        yield checksum.intdigest()


def read_index(path: str, *, verify: bool, threads: int) -> Loaded:
    """Copy the index into memory and check it or, without `verify`, map it."""
    try:
        with open(path, "rb") as file:
            header, identity, version, body_start = _read_header(path, file)
            body = _read_body(path, file, header, body_start, verify, threads)
        return Loaded(_contents(header, body), identity, version)
    except OSError as error:
        raise _unreadable(path, error) from error
    except (ValueError, LookupError, TypeError) as error:
        raise _damaged(path) from error


def map_checked_index(path: str) -> Contents:
    """Test the checksums and map the index, for one pass that should take no memory."""
    loaded = read_index(path, verify=False, threads=1)
    try:
        with open(path, "rb") as file:
            header, identity, _, _ = _read_header(path, file)
            blocks = iter(lambda: file.read(BLOCK_BYTES), b"")
            checksums = list(map(xxh3_64_intdigest, blocks))
    except OSError as error:
        raise _unreadable(path, error) from error
    if identity != loaded.identity or checksums != header["checksums"]:
        raise _damaged(path)
    return loaded.contents


def _contents(header: dict[str, Any], body: Array) -> Contents:
    body.flags.writeable = False
    sections = {
        name: body[start : start + size].view(dtype)
        for name, (start, size, dtype) in header["sections"].items()
    }
    parameters = Parameters(**header["parameters"])
    if not required_sections(parameters) <= sections.keys():
        raise KeyError("a section is missing")
    return Contents(parameters, header["statistics"], sections)


def _read_header(path: str, file: BinaryIO) -> tuple[dict[str, Any], int, int, int]:
    start = file.read(_HEADER_START)
    if not start or not MAGIC.startswith(start[: len(MAGIC)]):
        if len(start) > len(MAGIC) and sum(a != b for a, b in zip(start, MAGIC, strict=False)) == 1:
            raise _damaged(path)
        raise IndexFileError(f"{path}: {describe_other_file(path, start + file.read(4096))}")
    if len(start) < _HEADER_START:
        raise _truncated(path)
    _, version, size = _PREFIX.unpack_from(start)
    (identity,) = _CHECKSUM.unpack_from(start, _PREFIX.size)
    header = file.read(min(size, MAX_HEADER_BYTES))
    intact = xxh3_64_intdigest(start[: _PREFIX.size] + header) == identity
    if version > FORMAT_VERSION:
        raise IndexFileError(
            f"{path}: the index {'has' if intact else 'is damaged, or has'} the newer format "
            f"version {version}, and this pfpfm reads up to version {FORMAT_VERSION}; "
            "upgrade pfpfm, or rebuild the index with pfpfm-index"
        )
    if len(header) < size <= MAX_HEADER_BYTES:
        raise _truncated(path)
    if not intact:
        raise _damaged(path)
    return json.loads(header), identity, version, _HEADER_START + size


def _read_body(
    path: str, file: BinaryIO, header: dict[str, Any], start: int, verify: bool, threads: int
) -> Array:
    size, status = header["body_size"], os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode):
        return _copy_body(path, header, lambda block, _: file.readinto(block), 1)  # type: ignore[attr-defined]
    if status.st_size != start + size:
        raise _truncated(path) if status.st_size < start + size else _damaged(path)
    if verify:
        descriptor = file.fileno()
        return _copy_body(
            path,
            header,
            lambda block, offset: os.preadv(descriptor, [block], start + offset),
            threads,
        )
    return np.frombuffer(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), np.uint8)[start:]


def _copy_body(
    path: str, header: dict[str, Any], read: Callable[[memoryview, int], int], threads: int
) -> Array:
    """Read and check the blocks. The copy is on huge pages, and safe from changes to the file."""
    try:
        body = allocate(header["body_size"], np.uint8)
    except MemoryError as error:
        raise MemoryLimitError(
            f"{path}: the index needs {header['body_size'] >> 20} MB of memory"
        ) from error
    checksums = header["checksums"]
    faults: list[BaseException] = []

    def copy(first: int, stop: int) -> None:
        try:
            for number in range(first, stop):
                if faults:
                    return
                block = body[number * BLOCK_BYTES : (number + 1) * BLOCK_BYTES].data
                if read(block, number * BLOCK_BYTES) < len(block):
                    raise _truncated(path)
                if xxh3_64_intdigest(block) != checksums[number]:
                    raise _damaged(path)
        except BaseException as fault:
            faults.append(fault)

    threads = min(threads, len(checksums) // 16 + 1)
    cuts = [len(checksums) * i // threads for i in range(threads + 1)]
    others = [Thread(target=copy, args=cuts[i : i + 2]) for i in range(1, threads)]
    for thread in others:
        thread.start()
    copy(*cuts[:2])
    for thread in others:
        thread.join()
    if faults:
        raise faults[0]
    return body


def _unreadable(path: str, error: OSError) -> IndexFileError:
    return IndexFileError(f"{path}: cannot read the index: {error.strerror or error}")


def _truncated(path: str) -> IndexFileError:
    return IndexFileError(f"{path}: the index is truncated; {_REBUILD}")


def _damaged(path: str) -> IndexFileError:
    return IndexFileError(f"{path}: the index is damaged; {_REBUILD}")
