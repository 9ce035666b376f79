"""How a call's search ended, wherever it ran."""

from typing import NamedTuple

from nx_copine._parallel.scheduler import Outcome


class Ending(NamedTuple):
    outcome: Outcome
    threads: int  # that searched; a cluster has its own number
    tests: int = 0  # as in the logbook, but of all shifts and of earlier runs too

    @property
    def complete(self) -> bool:
        return self.outcome.limit is None
