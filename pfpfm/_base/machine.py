"""What this process may use of the machine."""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MAX_DEFAULT_THREADS = 4
_CGROUPS = Path("/sys/fs/cgroup")
_PROC = Path("/proc")


def default_threads() -> int:
    """The usable CPUs, at most four."""
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cpus or 1, MAX_DEFAULT_THREADS)


def usable_memory() -> int:
    """The bytes that this process may come to hold, by the machine, its cgroups and ulimit."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), *_cgroup_limits()]
    with suppress(OSError, KeyError):
        status = _kilobyte_fields(_PROC / "self/status")
        limits.append(_kilobyte_fields(_PROC / "meminfo")["MemAvailable"] + status["VmRSS"])
        address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
        if address_space != resource.RLIM_INFINITY:
            limits.append(address_space - status["VmSize"] + status["VmRSS"])
    return min(limits)


def _kilobyte_fields(path: Path) -> dict[str, int]:
    lines = (line.split() for line in path.read_text().splitlines() if line.endswith(" kB"))
    return {name.rstrip(":"): int(value) << 10 for name, value, _ in lines}


def _cgroup_limits() -> Iterator[int]:
    try:
        memberships = (_PROC / "self/cgroup").read_text().splitlines()
    except OSError:
        return
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if not controllers:
            root, name = _CGROUPS, "memory.max"
        elif "memory" in controllers.split(","):
            root, name = _CGROUPS / "memory", "memory.limit_in_bytes"
        else:
            continue
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            with suppress(OSError, ValueError):  # absent, or "max"
                yield int((root / folder / name).read_text())
