"""What every numba kernel is built with: the decorators, spans and bit operations."""
