"""How many cores and how much memory this process may use, containers included."""

import ctypes
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path

_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
_ASSUMED_MEMORY = 4 << 30


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for group in _control_groups("cpu"):
        quota = _numbers(group / "cpu.max") or (
            _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        )
        if len(quota) == 2:
            cores = min(cores, math.ceil(quota[0] / quota[1]))
    return cores


def available_memory() -> int:
    """Bytes that this process can still get."""
    return max(0, min([_free_on_machine(), *_free_in_container(), *_free_under_ulimit()]))


def _free_on_machine() -> int:
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX: its size, total, available, ...
        ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
        return status[2] or _ASSUMED_MEMORY
    if available := _field(Path("/proc/meminfo"), "MemAvailable:"):
        return available * 1024
    try:  # macOS tells only the total
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    except (OSError, ValueError):
        return _ASSUMED_MEMORY


def _free_in_container() -> Iterator[int]:
    versions = (
        ("memory.max", "memory.current", "inactive_file"),
        ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
    )
    for group in _control_groups("memory"):
        for limit, usage, reclaimable in versions:
            for ceiling in _numbers(group / limit):
                used = sum(_numbers(group / usage)) - _field(group / "memory.stat", reclaimable)
                yield ceiling - used


def _free_under_ulimit() -> Iterator[int]:
    if sys.platform == "win32":
        return
    import resource

    for limit, usage in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        ceiling = resource.getrlimit(limit)[0]
        if ceiling != resource.RLIM_INFINITY:
            yield ceiling - _field(Path("/proc/self/status"), usage) * 1024


def _control_groups(controller: str) -> Iterator[Path]:
    """This process's control group and those around it, whose limits all apply."""
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            root = _CGROUPS / controller if controllers else _CGROUPS
            group = Path(path.lstrip("/"))
            yield from (root / part for part in (group, *group.parents))


def _text(path: Path) -> str:
    try:
        return path.read_text()
    except (OSError, UnicodeError):
        return ""


def _numbers(path: Path) -> list[int]:
    return [int(word) for word in _text(path).split() if word.isdigit()]


def _field(path: Path, name: str) -> int:
    words = _text(path).split()
    return int(words[words.index(name) + 1]) if name in words else 0
