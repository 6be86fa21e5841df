"""What this process may use of the machine."""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MAX_DEFAULT_THREADS = 8
_CGROUPS = Path("/sys/fs/cgroup")
_PROC = Path("/proc")


def default_threads() -> int:
    """The CPUs that affinity and cgroups allow, at most eight."""
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cpus or 1, MAX_DEFAULT_THREADS, *_cpu_quotas())


def usable_memory() -> int:
    """The bytes that this process may come to hold, by the machine, its cgroups and ulimit."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), *_memory_allowances()]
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


def _cpu_quotas() -> Iterator[int]:
    for folder, is_unified in _cgroups("cpu"):
        names = ["cpu.max"] if is_unified else ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        with suppress(OSError, ValueError):  # absent, or "max"
            quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
            if quota > 0 and period > 0:
                yield -(-quota // period)


def _memory_allowances() -> Iterator[int]:
    for folder, is_unified in _cgroups("memory"):
        # Above memory.high the kernel slows a process to a crawl.
        for name in ("memory.max", "memory.high") if is_unified else ("memory.limit_in_bytes",):
            with suppress(OSError, ValueError):  # absent, or "max"
                limit = int((folder / name).read_text())
                yield max(0, limit - _held_by_others(folder, is_unified))


def _held_by_others(folder: Path, is_unified: bool) -> int:
    """The cgroup's memory, less our own and the caches that the kernel can take back."""
    usage, prefix = ("memory.current", "") if is_unified else ("memory.usage_in_bytes", "total_")
    try:
        stat = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
        caches = ("active_file", "inactive_file", "slab_reclaimable")
        reclaimable = sum(int(stat.get(prefix + name, 0)) for name in caches)
        own = _kilobyte_fields(_PROC / "self/status")["RssAnon"]
        return max(0, int((folder / usage).read_text()) - reclaimable - own)
    except (OSError, ValueError, KeyError):
        return 0


def _cgroups(controller: str) -> Iterator[tuple[Path, bool]]:
    """Yield the folders of our cgroup and its parents, and whether they are of version 2."""
    try:
        memberships = (_PROC / "self/cgroup").read_text().splitlines()
    except OSError:
        return
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if not controllers or controller in controllers.split(","):
            root = _CGROUPS / controller if controllers else _CGROUPS
            own = Path(group.lstrip("/"))
            yield from ((root / folder, not controllers) for folder in (own, *own.parents))
