"""What every search takes, checked."""

import math
import os
import re
from dataclasses import dataclass
from typing import Any, TypedDict

from nx_copine._parallel.machine import available_memory, usable_cores
from nx_copine._support.checks import check_choice, check_integer, check_n_jobs, check_number
from nx_copine._support.errors import brief

_SIZE = re.compile(r"\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgt])(i?))?b?\s*", re.IGNORECASE)


class RunOptions(TypedDict, total=False):
    """The ``**run`` keywords of the public functions."""

    n_jobs: int | None
    max_results: int | None
    timeout: float | None
    max_memory: int | str | None
    progress: bool | None
    client: Any
    output: str | os.PathLike[str] | None
    backend: str | None


@dataclass(frozen=True)
class Settings:
    """How the scheduler runs one search."""

    n_jobs: int
    max_memory: int
    max_results: int | None = None
    timeout: float | None = None
    progress: bool | None = False
    balance: str = "stealing"
    split: str = "alternating"

    @classmethod
    def from_options(cls, options: RunOptions, balance: str, split: str) -> "Settings":
        max_results, progress = options.get("max_results"), options.get("progress")
        check_choice("progress", progress, (None, True, False))
        return cls(
            n_jobs=_threads(options.get("n_jobs")),
            max_memory=_bytes(options.get("max_memory")),
            max_results=None
            if max_results is None
            else check_integer("max_results", max_results, 1),
            timeout=_seconds(options.get("timeout")),
            progress=progress,
            balance=balance,
            split=split,
        )


def _threads(n_jobs: object) -> int:
    threads = check_n_jobs(-1 if n_jobs is None else n_jobs)
    return threads if threads > 0 else max(1, usable_cores() + 1 + threads)


def _seconds(timeout: object) -> float | None:
    if timeout is None:
        return None
    seconds = check_number("timeout", timeout, "a number of seconds")
    if not seconds > 0:
        raise ValueError(f"timeout must be more than 0 seconds, not {timeout}. None is no limit.")
    return seconds


def _bytes(max_memory: object) -> int:
    meaning = "a positive number of bytes, or text such as '2GB'"
    if max_memory is None:
        return max(1, available_memory() // 2)
    if not isinstance(max_memory, str):
        size = check_number("max_memory", max_memory, meaning)
    elif match := _SIZE.fullmatch(max_memory):
        power = " kmgt".index((match[2] or " ").lower())
        size = float(match[1]) * (1024 if match[3] else 1000) ** power
    else:
        size = math.nan
    if not 1 <= size < math.inf:
        raise ValueError(f"max_memory must be {meaning}, not {brief(max_memory)}.")
    return int(size)
