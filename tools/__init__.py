"""The pfpfm commands, one module each."""

import atexit
import gc
import os
import sys
from types import TracebackType

# The commands do no linear algebra, and numpy starts a BLAS thread for each CPU as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Collecting among what the imports made, as they load and at the end, only slows a short run.
gc.set_threshold(10_000)
atexit.register(gc.freeze)


def _quiet_on_ctrl_c(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    """Cover the imports, before a command has its signal handlers."""
    if kind is not KeyboardInterrupt:
        sys.__excepthook__(kind, error, traceback)


sys.excepthook = _quiet_on_ctrl_c
