"""Drives the scheduler into its corners."""

from contextlib import contextmanager
from unittest import mock

from nx_copine._parallel.search import PACE


@contextmanager
def tiny_steps(force_splits=True, budget=1, room=1):
    """Pause after every search node, fill or outgrow every buffer, and split at every pause."""
    with mock.patch.multiple(PACE, budget=budget, room=room, force_splits=force_splits):
        yield
