"""What every command shares: its parser, its messages, and how it ends."""

import argparse
import ctypes
import functools
import os
import shlex
import signal
import sys
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import pfpfm

from ._progress import Progress

# Its parameters are named as the command's options are.
Call = Callable[..., pfpfm.Summary]
ClosingLine = Callable[[pfpfm.Summary, argparse.Namespace], str]

_FATAL_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_FILE_METAVARS = ("FILE", "FASTA", "BED", "SHEET", "TABLE")


class _Store(argparse.Action):
    """The last value wins, as usual, but a second file must not displace the first unseen."""

    is_given = False

    def __call__(self, _parser: Any, namespace: Any, value: Any, _flag: Any = None) -> None:
        if self.is_given and self.metavar in _FILE_METAVARS and value != vars(namespace)[self.dest]:
            raise argparse.ArgumentError(self, "given twice, but it takes one file")
        self.is_given = True
        setattr(namespace, self.dest, value)


def new_parser(name: str, call: Call, description: str, example: str) -> argparse.ArgumentParser:
    """Return a parser with --help, --version and --quiet, whose defaults are those of the call."""
    parser = argparse.ArgumentParser(
        prog=f"pfpfm-{name}",
        description=textwrap.fill(description, 78),
        epilog="example:\n" + textwrap.indent(example, "  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation would stop working as soon as a new option shared it.
        allow_abbrev=False,
    )
    parser.register("action", None, _Store)
    parser.set_defaults(call=call, **(call.__kwdefaults__ or {}))
    parser.add_argument("--version", action="version", version=f"%(prog)s {pfpfm.__version__}")
    parser.add_argument(
        "-q", "--quiet", action="store_true", help="print no progress and no closing totals"
    )
    return parser


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def run_command(
    parser: argparse.ArgumentParser, closing_line: ClosingLine, argv: Sequence[str] | None
) -> int:
    """Parse the arguments, make the parser's call with them, and return the exit status.

    A ParameterError is a wrong call, with status 2. Any other pfpfm error gives status 1.
    """
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = parser.parse_intermixed_args(words)
    if "command_line" in arguments:
        arguments.command_line = shlex.join([parser.prog, *words])

    def say(message: object) -> None:
        if sys.stderr:
            with suppress(OSError):
                print(f"{parser.prog}: {' '.join(str(message).splitlines())}", file=sys.stderr)

    try:
        with _dying_by_signals(), warnings.catch_warnings():
            warnings.simplefilter("always", pfpfm.InputWarning)
            say_once = functools.cache(say)  # a file may be read twice
            warnings.showwarning = lambda message, *_, **__: say_once(f"warning: {message}")
            summary = _in_background(lambda: _make_call(arguments))
            if sys.stdout:
                sys.stdout.flush()
    except BrokenPipeError:
        return _end_quietly()
    except pfpfm.BatchError as failure:
        for sample, cause in failure.errors.items():
            say(f"error: sample {sample!r}: {cause}")
        if failure.summary.samples and not arguments.quiet:
            *details, totals = closing_line(failure.summary, arguments).split("\n")
            for line in (*details, f"{len(failure.errors):,} failed; {totals}"):
                say(line)
        return 1
    except (pfpfm.Error, OSError) as error:
        say(f"error: {error}")
        return 2 if isinstance(error, pfpfm.ParameterError) else 1
    except MemoryError:
        say("error: out of memory")
        return 1
    except RuntimeError as error:
        if "start new thread" not in str(error):
            raise
        say("error: the system refused another thread; lower --threads or allow more memory")
        return 1
    if not arguments.quiet:
        for line in closing_line(summary, arguments).split("\n"):
            say(line)
    return 0


def _make_call(arguments: argparse.Namespace) -> pfpfm.Summary:
    options = dict(vars(arguments))
    call: Call = options.pop("call")
    if "reads" in options:
        _keep_freed_memory()
    with Progress(options.pop("quiet")) as progress:
        return call(**options | {"progress": progress})


def _keep_freed_memory() -> None:
    """Keep glibc from returning each chunk's buffers to the system, to be faulted in again."""
    trim_threshold, mmap_threshold = -1, -3
    with suppress(AttributeError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(mmap_threshold, 32 << 20)
        mallopt(trim_threshold, 128 << 20)


def _in_background(action: Callable[[], pfpfm.Summary]) -> pfpfm.Summary:
    """Keep the main thread free: only it handles signals, and not while in compiled code."""
    summaries: list[pfpfm.Summary] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            summaries.append(action())
        except BaseException as error:
            errors.append(error)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    while worker.is_alive():
        # A signal that lands on another thread does not wake this one.
        worker.join(0.2)
    if errors:
        raise errors.pop()
    return summaries[0]


@contextmanager
def _dying_by_signals() -> Iterator[None]:
    """Tidy up and then die by the signal, so that a calling shell loop stops too."""

    def die(number: int, _frame: object) -> None:
        pfpfm.remove_unfinished_files()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        # The first process of a container is immune to signals without a handler.
        os._exit(128 + number)

    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in _FATAL_SIGNALS:
            if signal.getsignal(number) is not signal.SIG_IGN:
                previous[number] = signal.signal(number, die)
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _end_quietly() -> int:
    """Return the status that a shell reports for a closed pipe."""
    try:
        sys.stdout.flush()
    except BrokenPipeError:
        # Python would complain of the unwritten text as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 128 + signal.SIGPIPE
