"""Convert between SAM, BAM and CRAM with htslib, through pipes to a child process.

A process of its own keeps htslib's messages, its blocking calls and its environment apart
from ours, and lets a source of any kind be streamed to it.
"""

import io
import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO

from pfpfm._base.errors import Error, InputError, OutputError, warn
from pfpfm._base.spans import Bytes
from pfpfm._formats.reads.scanner import first_name_unfit_for_sam
from pfpfm._formats.sam.aligned_reference import local_stores, require_random_access
from pfpfm._streams import filters
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source, shown, widen_pipe

_CRAM_END_MARKER_BYTES = 38
# The last bytes of version 3's end marker, and then the start of a file.
_SECOND_CRAM = b"\1\0\1\0\1\0\xee\x63\1\x4bCRAM"
_MAX_WARNINGS = 20


def _offline_environment() -> dict[str, str]:
    """Keep htslib from fetching a reference, which REF_PATH or a file's UR field can ask for."""
    environment = {
        name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")
    }
    # htslib makes every connection through libcurl, which gives up at a proxy of unknown kind
    # before it looks up a name or opens a socket.
    environment["all_proxy"] = "offline://none"
    environment["REF_PATH"] = ":".join(local_stores()) or os.devnull
    return environment


class _View:
    """A running `samtools view`, with a thread for the pipe that the caller does not serve."""

    def __init__(self, reference: str | None, *options: str) -> None:
        # In a session of its own, Ctrl-C passes it by; it ends and tidies up when its pipes close.
        # It runs by path and with -c so that nothing is imported from the working folder.
        worker = os.path.join(os.path.dirname(__file__), "htslib_worker.py")
        start = "import runpy, sys; del sys.path[0], sys.argv[0]; "
        start += "runpy.run_path(sys.argv[0], run_name='__main__')"
        self._process = subprocess.Popen(
            [sys.executable, "-c", start, worker, reference or "", *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            env=_offline_environment(),
            start_new_session=True,
        )
        assert self._process.stdin and self._process.stdout
        self.input: Any = self._process.stdin
        self.output: Any = self._process.stdout
        widen_pipe(self.input.fileno())
        widen_pipe(self.output.fileno())
        self._reference = reference or ""
        self._messages: list[str] = []
        self._warnings: dict[str, str] = {}
        self._failure: BaseException | None = None
        self._threads: list[threading.Thread] = []
        self.in_background(self._collect_messages, self._process.stderr)

    def in_background(self, work: Callable[[], None], pipe: Any) -> None:
        def run() -> None:
            with pipe:
                try:
                    work()
                except BaseException as error:
                    self._failure = error

        self._threads.append(threading.Thread(target=run, daemon=True))
        self._threads[-1].start()

    def feed(self, data: Bytes) -> bool:
        """Write to the child, and tell whether it is still listening."""
        remaining = memoryview(data)
        with suppress(BrokenPipeError):
            while remaining:
                remaining = remaining[self.input.write(remaining) :]
        return not remaining

    def wait(self, error: Callable[[str], Error]) -> None:
        """Raise what went wrong in a thread or, failing that, in the child."""
        status = self._process.wait()
        for thread in self._threads[:1] if status else self._threads:
            thread.join()
        if self._failure:
            raise self._failure
        if status:
            raise error("; ".join(self._messages) or f"htslib ended with status {status}")

    def pass_on_warnings(self, name: str) -> None:
        """Give the first warning of each kind, once the child has ended."""
        found, self._warnings = self._warnings, {}
        for text in found.values():
            warn(f"{name}: htslib: {text}")

    def _collect_messages(self) -> None:
        assert self._process.stderr
        for line in self._process.stderr:
            text = re.sub(r"^\[[^]]*\] *", "", line.decode(errors="replace")).strip()
            # The worker gives htslib a link, which means nothing to the user.
            text = re.sub(r"[^\s'\"]*/pfpfm-\w+/reference", lambda _: self._reference, text)
            if not line.startswith(b"[W::"):
                if text and len(self._messages) < 3:
                    self._messages.append(text)
            elif len(self._warnings) < _MAX_WARNINGS:
                # Warnings of one kind differ in the names and numbers that they quote.
                kind = re.sub(r"\".*\"|'.*'|\S*\d\S*", "", text)
                self._warnings.setdefault(kind, text[:300])


class _CramDecoder(io.RawIOBase):
    def __init__(self, cram: filters.Readable, source: Source, reference: str | None) -> None:
        self._source = source
        # htslib would add MD and NM to aligned records, and call reads without a name after "-".
        prefix = re.sub(r"[^\w.-]", "_", os.path.basename(source.path)[:200], flags=re.ASCII)
        settings = "decode_md=0", f"name_prefix={prefix}"
        options = [word for each in settings for word in ("--input-fmt-option", each)]
        self._view = view = _View(reference, "-u", *options)
        # htslib only warns of a missing end marker, which CRAM has had since version 2.1.
        if source.format is Format.CRAM and source.head[4:6] >= b"\2\1":
            cram = filters.EndChecked(cram, _CRAM_END_MARKER_BYTES, lambda end: b"EOF" not in end)

        def feed() -> None:
            previous = b""
            with source.errors_reported():
                for piece in filters.pieces(cram):
                    if _SECOND_CRAM in previous[-len(_SECOND_CRAM) :] + piece:
                        raise source.error(
                            "CRAM files cannot be joined with cat, so give them one by one"
                        )
                    if not view.feed(previous := piece):
                        return

        view.in_background(feed, view.input)

    def readinto(self, buffer: Any, /) -> int:
        count: int = self._view.output.readinto(buffer)
        if not count:
            self._view.wait(self._error)
            self._view.pass_on_warnings(self._source.name)
        return count

    def close(self) -> None:
        self._view.output.close()
        super().close()

    def _error(self, message: str) -> InputError:
        if self._source.format is Format.SAM:
            return self._source.error(
                f"cannot convert it to BAM, as the other files are ({message})"
            )
        if re.search(r"(?i)reference|md5", message):
            advice = "give the FASTA that it was compressed against with --reference"
            return self._source.error(f"cannot decode this CRAM file; {advice} ({message})")
        return self._source.error(f"the file is damaged or truncated ({message})")


def decode_cram(source: Source, reference: str | None) -> None:
    """Make a CRAM or SAM source give BAM."""
    if reference is not None:
        require_random_access(reference)
    source.decode_with(lambda cram: _CramDecoder(cram, source, reference))


class Converter:
    """Takes SAM or uncompressed BAM, and writes it to a file in another format."""

    def __init__(
        self,
        file: BinaryIO,
        kind: Format,
        level: int | None,
        threads: int,
        compress: Callable[[bytes], Bytes],
    ) -> None:
        self._name, self._kind = file.name, kind
        # Without a reference, CRAM needs no other file to be read and keeps its header as it is.
        specification = "cram,version=3.0,no_ref=1" if kind is Format.CRAM else kind.name.lower()
        if level is not None and kind is not Format.SAM:
            specification += f",level={level}"
        self._view = view = _View(None, "-h", "-O", specification, "-@", str(threads - 1))
        self._abandoned = False
        self._has_header = False

        def drain() -> None:
            for piece in filters.pieces(view.output):
                if self._abandoned:
                    return
                file.write(compress(piece))

        view.in_background(drain, view.output)

    def write(self, data: Bytes, /) -> None:
        """Take the header, and after that whole records."""
        becomes_text = self._kind is Format.SAM and self._has_header
        if becomes_text and (name := first_name_unfit_for_sam(data)):
            raise self._error(
                f"the name of the read {shown(name)} starts with '@' or holds a tab or "
                "line break; BAM can hold it"
            )
        self._has_header = True
        if not self._view.feed(data):
            self._view.wait(self._error)
            raise self._error("htslib stopped early")

    def finish(self) -> None:
        self._view.input.close()
        self._view.wait(self._error)
        self._view.pass_on_warnings(self._name)

    def abandon(self) -> None:
        """Let the child end, and keep its end marker from an output that is not whole."""
        self._abandoned = True
        self._view.input.close()

    def _error(self, message: str) -> OutputError:
        return OutputError(f"{self._name}: cannot be written as {self._kind.value}: {message}")
