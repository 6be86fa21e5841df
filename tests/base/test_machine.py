"""A scheduler's limits count wherever its cgroups state them."""

import pytest

from pfpfm._base import machine

MIB = 1 << 20


@pytest.fixture
def cgroups(tmp_path, monkeypatch):
    def make(membership, files):
        files = {f"cgroup/{name}": text for name, text in files.items()}
        files["proc/self/cgroup"] = f"5:pids:/other\n{membership}"
        files["proc/self/status"] = "RssAnon:\t10240 kB"
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(machine, "_PROC", tmp_path / "proc")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path / "cgroup")
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    return make


@pytest.mark.parametrize("folder", ["job/step/", "job/", ""])
@pytest.mark.parametrize("name", ["memory.high", "memory.max"])
def test_memory_limits_at_any_level(cgroups, folder, name):
    unlimited = {"job/step/memory.high": "max", "job/step/memory.max": 900 * MIB}
    cgroups("0::/job/step", unlimited | {folder + name: 100 * MIB})
    assert machine.usable_memory() == 100 * MIB


@pytest.mark.parametrize(
    ("membership", "limit", "usage", "prefix"),
    [
        ("0::/job/step", "job/memory.max", "job/memory.current", ""),
        (
            "4:memory:/job/step",
            "memory/job/memory.limit_in_bytes",
            "memory/job/memory.usage_in_bytes",
            "total_",
        ),
    ],
)
def test_what_others_hold_counts_but_not_caches_or_our_own(
    cgroups, membership, limit, usage, prefix
):
    stat = f"{prefix}active_file {20 * MIB}\n{prefix}inactive_file {30 * MIB}"
    stat_file = usage.rpartition("/")[0] + "/memory.stat"
    cgroups(membership, {limit: 100 * MIB, usage: 95 * MIB, stat_file: stat})
    assert machine.usable_memory() == (100 - (95 - 20 - 30 - 10)) * MIB


@pytest.mark.parametrize(
    ("quota", "threads"), [(5000, 1), (100000, 1), (150000, 2), (900000, 8), (None, 8)]
)
def test_cpu_quotas(cgroups, quota, threads):
    cgroups(
        "0::/job/step", {"job/step/cpu.max": "max 1000", "job/cpu.max": f"{quota or 'max'} 100000"}
    )
    assert machine.default_threads() == threads
    files = {"cpu/job/cpu.cfs_quota_us": quota or -1, "cpu/job/cpu.cfs_period_us": 100000}
    cgroups("3:cpu,cpuacct:/job/step", files)
    assert machine.default_threads() == threads
