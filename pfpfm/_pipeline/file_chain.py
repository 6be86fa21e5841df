"""The files of one input, read one after another."""

import itertools
import os
from collections.abc import Callable, Iterator

from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.reads.read_file import ReadFile, all_records
from pfpfm._pipeline.early_files import EarlyFiles
from pfpfm._streams.sniff import Format

_BASES_COMPARED = 60


class FileChain:
    """Opens a file when its turn comes or shortly before, and closes it at its end."""

    def __init__(self, paths: list[str], open_file: Callable[[str], ReadFile]) -> None:
        self.paths, self._open_file = paths, open_file
        self._sizes = [_size(path) for path in paths]
        self._early = EarlyFiles(self._sizes, lambda number: open_file(paths[number]))
        self._starts = [0, *itertools.accumulate(size or 0 for size in self._sizes)]
        self._number = 0
        self._is_closed = False
        self._threads = 1
        self.current = open_file(paths[0])
        # One value, because another thread reports the progress.
        self._start_and_source = 0, self.current.source
        self._by_first_read: dict[bytes, str] = {}
        self._warn_if_a_copy()

    @property
    def size(self) -> int | None:
        """The stored bytes, or None if one of the files is a pipe."""
        return None if None in self._sizes else self._starts[-1]

    def stored_bytes_read(self) -> int:
        start, source = self._start_and_source
        return start + source.stored_bytes_read()

    def look_ahead(self, with_pipes: bool) -> Iterator[ReadFile]:
        """Show each file before the reading starts. The caller may peek, and no more.

        One program may be feeding the pipes in turn, so they are opened early only on demand.
        """
        yield self.current
        for number, path in enumerate(self.paths[1:], 1):
            if self._sizes[number] is not None or not (path == "-" or os.path.exists(path)):
                file = self._open_file(path)
                with file.source:
                    yield file
            elif with_pipes:
                yield self._early.open(number)

    def files(self) -> Iterator[ReadFile]:
        yield self.current
        while self._advance():
            yield self.current

    def next_chunk(self) -> Chunk | None:
        """As that of a file. No chunk holds records of two files."""
        while (chunk := self.current.next_chunk(all_records)) is None and self._advance():
            pass
        return chunk

    def prefetch(self, threads: int) -> None:
        self._threads = threads
        while threads > 1:
            self.current.prefetch(threads)
            if not (self.current.is_one_stream and self._early.fetch_block(threads)):
                return

    def rewind(self) -> None:
        self._number = -1
        self._advance()

    def close(self) -> None:
        self._is_closed = True
        self._early.close()
        self.current.source.close()

    def _advance(self) -> bool:
        if self._is_closed or self._number + 1 == len(self.paths):
            return False
        self.current.source.close()
        self._number += 1
        self.current = self._early.take(self._number)
        self._start_and_source = self._starts[self._number], self.current.source
        self.current.share_among(self._threads)
        self._warn_if_a_copy()
        return True

    def _warn_if_a_copy(self) -> None:
        """A file beside its compressed form, or beside a file that joins it with others."""
        source = self.current.source
        name, _, rest = source.head.partition(b"\n")
        bases = rest.partition(b"\n")[0][:_BASES_COMPARED].rstrip()
        if source.format in (Format.FASTQ, Format.FASTA) and bases:
            earlier = self._by_first_read.setdefault(name.rstrip() + b"\n" + bases, source.name)
            if earlier != source.name:
                cause = f"it starts with the same read as {earlier}"
                source.warn_once("copy", f"{cause}; reads that both files hold are counted twice")


def _size(path: str) -> int | None:
    return os.path.getsize(path) if path != "-" and os.path.isfile(path) else None
