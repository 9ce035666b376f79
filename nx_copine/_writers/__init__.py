"""Results as TSV, CSV, JSON Lines or gSpan text."""

from nx_copine._writers.writer import write

__all__ = ["write"]
