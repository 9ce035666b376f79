"""The progress bar."""

import time
import warnings
from typing import Any

from nx_copine._support.terminal import is_interactive

_QUIET_SECONDS = 2.0
_WITHOUT_TOTAL = "{desc}: {n:,}{unit} [{elapsed}, {rate_fmt}]"


class Progress:
    """A bar that appears at once (True), never (False) or for a person kept waiting (None)."""

    def __init__(self, show: bool | None, unit: str = "results", total: int | None = None) -> None:
        self._wanted = is_interactive() if show is None else show
        self._due = time.monotonic() + (_QUIET_SECONDS if show is None else 0.0)
        self._leave = bool(show)
        self._unit, self._total = unit, total
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        self.show(0)
        return self

    def __exit__(self, *raised: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, count: int) -> None:
        if self._bar is not None:
            self._bar.update(count - self._bar.n)
        elif self._wanted and time.monotonic() >= self._due:
            with warnings.catch_warnings():  # a notebook without ipywidgets gets a text bar
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm
            self._bar = tqdm(
                desc="nx-copine",
                total=self._total,
                initial=count,
                unit=f" {self._unit}",
                unit_scale=self._total is None,
                bar_format=_WITHOUT_TOTAL if self._total is None else None,
                miniters=0,
                leave=self._leave,
            )
