"""What a search has to say beside its results."""

import warnings
from dataclasses import dataclass, field

from nx_copine._support.errors import CopineWarning


@dataclass(eq=False)
class Logbook:
    """Any thread of a search may write in it. Whoever runs the search reads it afterwards."""

    # The sink has taken all results with at most so many edges.
    complete_up_to: int | None = None
    held_warnings: list[str] | None = None  # None while each is given at once
    _tests: list[int] = field(default_factory=list)  # appending needs no lock, which cannot pickle

    @property
    def tests(self) -> int:
        """How many patterns were compared with `against`, which the q-values must know."""
        return sum(self._tests)

    def note_tests(self, count: int) -> None:
        self._tests.append(count)

    def warn(self, message: str) -> None:
        if self.held_warnings is not None:
            self.held_warnings.append(message)
        else:  # a search's thread has no line of the caller's to point at
            warnings.warn_explicit(message, CopineWarning, "nx_copine", 0)

    def begin_shift(self) -> None:
        """Count afresh, and hold warnings for the shift's report: the caller may be elsewhere."""
        self._tests, self.held_warnings = [], []
