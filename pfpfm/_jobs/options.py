"""The arguments that jobs share."""

import importlib.util
import os
from collections.abc import Iterable
from typing import BinaryIO, TypedDict

from pfpfm._base.errors import ParameterError
from pfpfm._base.machine import default_threads
from pfpfm._base.ranges import require_between
from pfpfm._formats.sink import Target
from pfpfm._pipeline.index_argument import Progress
from pfpfm._pipeline.samples import PLACEHOLDER

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]
Output = Path | BinaryIO

MAX_THREADS = 256
_PLOT_ENDINGS = (".png", ".svg", ".pdf")


class RunOptions(TypedDict, total=False):
    """The keyword arguments of every job on reads."""

    batch: Path | None
    recursive: bool
    threads: int | None
    reference: Path | None
    no_verify: bool
    summary: Path | None
    plot: Path | None
    sample: str | None
    progress: Progress | None


class PairOptions(RunOptions, total=False):
    """Those of a job that keeps mates together."""

    mate: Paths | None
    interleaved: bool
    no_name_check: bool


class QueryOptions(RunOptions, total=False):
    """Those of a job whose reads may be intervals of a FASTA file."""

    regions: Path | None


class AnyOptions(PairOptions, QueryOptions):
    pass


RUN_KEYWORDS = RunOptions.__optional_keys__
PAIR_KEYWORDS = PairOptions.__optional_keys__
QUERY_KEYWORDS = QueryOptions.__optional_keys__


def as_path(path: Path | None) -> str | None:
    return None if path is None else os.fspath(path)


def as_paths(paths: Paths | None) -> list[str]:
    if paths is None:
        return []
    several = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [os.fspath(path) for path in several]


def as_target(output: Output) -> Target:
    return os.fspath(output) if isinstance(output, str | os.PathLike) else output


def paths_among(outputs: Iterable[Output | None]) -> list[str]:
    return [os.fspath(output) for output in outputs if isinstance(output, str | os.PathLike)]


def is_for_each_sample(output: Output) -> bool:
    """Whether each sample of a batch may open this output."""
    return any(PLACEHOLDER in path or path == os.devnull for path in paths_among([output]))


def thread_count(threads: int | None) -> int:
    require_between(1, MAX_THREADS, threads=threads)
    return threads or default_threads()


def require_ending(option: str, path: str | None, endings: tuple[str, ...]) -> None:
    if path is not None and not path.lower().endswith(endings):
        raise ParameterError(f"{option}: {path!r} must end in {' or '.join(endings)}")


def require_plot_file(path: str | None) -> None:
    require_ending("--plot", path, _PLOT_ENDINGS)
    if path is not None and not importlib.util.find_spec("matplotlib"):
        raise ParameterError("--plot needs matplotlib, which is not installed")
