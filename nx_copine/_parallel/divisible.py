"""What a search must offer for its work to be dealt out ahead."""

from collections.abc import Sequence
from typing import Protocol

from nx_copine._parallel.search import Search, Task


class DivisibleSearch(Search, Protocol):
    @property
    def branch_count(self) -> int:
        """How many first branches there are. The likely largest is 0."""

    def branches(self, chosen: Sequence[int]) -> list[Task]:
        """The chosen first branches as tasks."""
