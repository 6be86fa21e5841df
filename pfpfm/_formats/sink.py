"""Where a run's results go: files in the format and compression that their names ask for."""

import io
import os
from contextlib import ExitStack
from typing import TYPE_CHECKING, BinaryIO, cast

from pfpfm._base.errors import ParameterError
from pfpfm._base.spans import Bytes
from pfpfm._streams.compress import CODECS_BY_ENDING, UNCOMPRESSED, bgzf
from pfpfm._streams.output import (
    BorrowedFile,
    atomic_outputs,
    is_named_pipe,
    is_stream,
    standard_output,
)
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format
from pfpfm._streams.source import widen_pipe

if TYPE_CHECKING:
    from pfpfm._formats.sam.htslib import Converter
    from pfpfm._streams.fifos import Fifos

# A path, or a binary file of the caller's, which gets the default format, uncompressed.
Target = str | BinaryIO

_FORMATS_BY_ENDING = {
    ".sam": Format.SAM,
    ".bam": Format.BAM,
    ".ubam": Format.BAM,
    ".cram": Format.CRAM,
    **dict.fromkeys((".fq", ".fastq"), Format.FASTQ),
    **dict.fromkeys((".fa", ".fasta", ".fna"), Format.FASTA),
}


def _split_name(path: Target) -> tuple[str, str]:
    """Return the endings that name the format and the compression."""
    if not isinstance(path, str):
        return "", ""
    stem, ending = os.path.splitext(path.lower())
    return (os.path.splitext(stem)[1], ending) if ending in CODECS_BY_ENDING else (ending, "")


def format_named_by(path: Target) -> Format | None:
    return _FORMATS_BY_ENDING.get(_split_name(path)[0])


class Sink:
    """One output. Any thread may `encode`; the results go to `write` in order."""

    def __init__(
        self,
        file: BinaryIO,
        path: Target,
        given: Format,
        wanted: Format,
        level: int | None,
        threads: int,
    ) -> None:
        self._file = file
        # Held back until there is more, so that a run which fails at once writes nothing.
        self.header = b""
        self.is_stream = not isinstance(path, str) or path == "-" or is_stream(path)
        self.is_terminal = file.isatty()
        compression = _split_name(path)[1]
        if compression and wanted in (Format.BAM, Format.CRAM):
            raise ParameterError(
                f"{path}: {wanted.value} is compressed already; drop {compression}"
            )
        self._codec = CODECS_BY_ENDING[compression](level) if compression else UNCOMPRESSED
        self._converter: Converter | None = None
        if wanted is not given:
            from pfpfm._formats.sam import htslib

            self._converter = htslib.Converter(file, wanted, level, threads, self._codec.compress)
        elif wanted is Format.BAM:
            self._codec = bgzf(level)

    def encode(self, data: Bytes) -> Bytes:
        return data if self._converter or not data else self._codec.compress(data)

    def write(self, encoded: Bytes) -> None:
        target = self._converter or self._file
        if self.header:
            header, self.header = self.header, b""
            target.write(self.encode(header))
        target.write(encoded)

    def finish(self) -> None:
        self.write(b"")
        if self._converter:
            self._converter.finish()
        self._file.write(self._codec.ending)

    def abandon(self) -> None:
        if self._converter:
            self._converter.abandon()


class Outputs(ExitStack):
    """The files of one run. None of them appears unless all are whole."""

    def __init__(self, level: int | None = None, threads: int = 1) -> None:
        super().__init__()
        self._level, self._threads = level, threads
        self._open_file = self.enter_context(atomic_outputs())
        self.sinks: list[Sink] = []
        self._fifos: Fifos | None = None

    def file(self, path: Target) -> BinaryIO:
        if not isinstance(path, str):
            if isinstance(path, io.TextIOBase) or not hasattr(path, "write"):
                raise TypeError(f"an output is a path or a binary file, not {type(path).__name__}")
            return cast(BinaryIO, self.enter_context(BorrowedFile(path)))
        if path != "-" and is_named_pipe(path):
            from pfpfm._streams import fifos

            if not self._fifos:
                self._fifos = fifos.Fifos()
                self.callback(self._fifos.abandon)
            return cast(BinaryIO, self._fifos.open(path))
        file = self.enter_context(standard_output()) if path == "-" else self._open_file(path)
        widen_pipe(file.fileno())
        return file

    def table(self, path: Target) -> Sink:
        if (named := format_named_by(path)) in ALIGNMENT_FORMATS:
            raise ParameterError(
                f"{path}: this command writes a table, not {named.value}; see pfpfm-tag"
            )
        return self._sink(self.file(path), path, Format.TEXT, Format.TEXT)

    def records(self, path: Target, given: Format, default: Format, header: bytes) -> Sink:
        """Open an output for records in the `given` format."""
        named = format_named_by(path)
        if named and (named in ALIGNMENT_FORMATS) != (given in ALIGNMENT_FORMATS):
            remedy = "samtools fastq" if given in ALIGNMENT_FORMATS else "pfpfm-tag"
            raise ParameterError(
                f"{path}: the name asks for {named.value}, but the output is {default.value}; "
                f"{remedy} converts it"
            )
        file = self.file(path)
        if given not in ALIGNMENT_FORMATS:
            return self._sink(file, path, given, given)
        sink = self._sink(file, path, given, named or (Format.SAM if file.isatty() else default))
        sink.header = header
        return sink

    def finish(self) -> None:
        """Complete every sink. The files appear when the block ends."""
        for sink in self.sinks:
            sink.finish()
        if self._fifos:
            self._fifos.finish()

    def _sink(self, file: BinaryIO, path: Target, given: Format, wanted: Format) -> Sink:
        sink = Sink(file, path, given, wanted, self._level, self._threads)
        self.callback(sink.abandon)
        self.sinks.append(sink)
        return sink
