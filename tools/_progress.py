"""A progress bar, shown on a terminal only."""

import sys
from typing import Any

_BAR = "{desc}: {percentage:3.0f}% |{bar}| {elapsed}<{remaining}"
_COUNTER = "{desc}: {n_fmt} {elapsed}"
_PHASE_ALONE = "{desc}..."


class Progress:
    """Call it with a phase, the work done, and the total or 0 if that is unknown."""

    def __init__(self, quiet: bool) -> None:
        self._is_shown = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._showing: tuple[str, int, str] | None = None
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, phase: str, done: int, total: int) -> None:
        if not self._is_shown:
            return
        if total and done >= total:
            # What comes next may be a table on the terminal.
            self.__exit__()
            self._showing = None
            return
        layout = _BAR if total else _COUNTER if done else _PHASE_ALONE
        if (phase, total, layout) != self._showing:
            from tqdm import tqdm

            self.__exit__()
            self._showing = phase, total, layout
            self._bar = tqdm(
                desc=phase,
                total=total or None,
                bar_format=layout,
                unit_scale=True,
                miniters=0,
                leave=False,
            )
        self._bar.update(min(done, total or done) - self._bar.n)
