"""What every command shares: its parser, its messages, and how it ends."""

import argparse
import os
import shlex
import signal
import sys
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from pfpfm import __version__
from pfpfm._base.errors import Error, InputWarning, ParameterError
from pfpfm._streams.output import remove_unfinished_files

# Does a command's work, and returns its closing line of totals, if it has one.
Action = Callable[[argparse.Namespace], str | None]

_FATAL_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def new_parser(name: str, description: str, example: str) -> argparse.ArgumentParser:
    """Return a parser with --help, --version and --quiet."""
    parser = argparse.ArgumentParser(
        prog=f"pfpfm-{name}",
        description=textwrap.fill(description, 78),
        epilog="example:\n" + textwrap.indent(example, "  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation would stop working as soon as a new option shared it.
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.add_argument(
        "-q", "--quiet", action="store_true", help="print no progress and no closing totals"
    )
    return parser


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def run_command(parser: argparse.ArgumentParser, action: Action, argv: Sequence[str] | None) -> int:
    """Parse the arguments, do the action and return the exit status.

    A ParameterError is a wrong call, with status 2. Any other pfpfm error gives status 1.
    """
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = parser.parse_intermixed_args(words)
    arguments.command_line = shlex.join([parser.prog, *words])

    def say(message: object) -> None:
        if sys.stderr:
            with suppress(OSError):
                print(f"{parser.prog}: {' '.join(str(message).splitlines())}", file=sys.stderr)

    try:
        with _dying_by_signals(), warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            totals = _in_background(action, arguments)
            if sys.stdout:
                sys.stdout.flush()
    except BrokenPipeError:
        return _end_quietly()
    except (Error, OSError) as error:
        say(f"error: {error}")
        return 2 if isinstance(error, ParameterError) else 1
    except MemoryError:
        say("error: out of memory")
        return 1
    except RuntimeError as error:
        if "start new thread" not in str(error):
            raise
        say("error: the system refused another thread; lower --threads or allow more memory")
        return 1
    if totals and not arguments.quiet:
        say(totals)
    return 0


def _in_background(action: Action, arguments: argparse.Namespace) -> str | None:
    """Keep the main thread free: only it handles signals, and not while in compiled code."""
    totals: list[str | None] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            totals.append(action(arguments))
        except BaseException as error:
            errors.append(error)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    while worker.is_alive():
        # A signal that lands on another thread does not wake this one.
        worker.join(0.2)
    if errors:
        raise errors.pop()
    return totals[0]


@contextmanager
def _dying_by_signals() -> Iterator[None]:
    """Tidy up and then die by the signal, so that a calling shell loop stops too."""

    def die(number: int, _frame: object) -> None:
        remove_unfinished_files()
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
