"""Memory that several threads' kernels share, as spans of int64.

A version word makes a sequence lock. It is odd while a writer is inside, so a reader takes no lock
and writes nothing: it reads the word with `acquire`, reads the data with `peek`, and trusts them
only if `is_unchanged`.
"""

from typing import Any

from numba import types
from numba.extending import intrinsic

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import address, peek

_WORD_BYTES = 8


@intrinsic
def acquire(typing: Any, span: Any, index: Any) -> Any:
    """``span[index]``. All that its writer wrote before its `release` can then be seen."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load_atomic(address(context, builder, span, *args), "acquire", _WORD_BYTES)

    return types.int64(span, types.intp), generate


def _store(span: Any, ordering: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = address(context, builder, span, *args[:2])
        builder.store_atomic(args[2], pointer, ordering, _WORD_BYTES)
        return context.get_dummy_value()

    return types.none(span, types.intp, types.int64), generate


@intrinsic
def release(typing: Any, span: Any, index: Any, value: Any) -> Any:
    """``span[index] = value``, after all of this thread's earlier writes."""
    return _store(span, "release")


@intrinsic
def poke(typing: Any, span: Any, index: Any, value: Any) -> Any:
    """``span[index] = value`` for a word that another thread may `peek` at, in no set order."""
    return _store(span, "monotonic")


@intrinsic
def increment(typing: Any, span: Any, index: Any) -> Any:
    """Add one to ``span[index]``, and return what it was."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer, one = address(context, builder, span, *args), context.get_constant(types.int64, 1)
        return builder.atomic_rmw("add", pointer, one, "monotonic")

    return types.int64(span, types.intp), generate


@intrinsic
def _replace(typing: Any, span: Any, index: Any, old: Any, new: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = address(context, builder, span, *args[:2])
        return builder.extract_value(builder.cmpxchg(pointer, *args[2:], "acquire", "monotonic"), 1)

    return types.boolean(span, types.intp, types.int64, types.int64), generate


@intrinsic
def _fence(typing: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.fence("acq_rel")
        return context.get_dummy_value()

    return types.none(), generate


@helper
def try_lock(versions: Any, index: int) -> bool:
    """Become the one writer. It never waits, since the holder may have lost its core."""
    version = peek(versions, index)
    if version & 1 or not _replace(versions, index, version, version + 1):
        return False
    _fence()
    return True


@helper
def unlock(versions: Any, index: int) -> None:
    release(versions, index, peek(versions, index) + 1)


@helper
def is_unchanged(versions: Any, index: int, version: int) -> bool:
    """Whether no writer has been inside since `version` was read."""
    _fence()
    return version & 1 == 0 and peek(versions, index) == version


@intrinsic
def location(typing: Any, span: Any) -> Any:
    """Where a span starts, as a number that can be handed to another thread."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_helper(builder, span, args[0]).data
        return builder.ptrtoint(data, context.get_value_type(types.int64))

    return types.int64(span), generate


@intrinsic
def span_at(typing: Any, start: Any, length: Any, like: Any) -> Any:
    """The span at a `location`, with the elements of `like`. Its array must be kept alive."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        span = context.make_helper(builder, like, args[2])
        span.data, span.size = builder.inttoptr(args[0], span.data.type), args[1]
        return span._getvalue()

    return like(types.int64, types.int64, like), generate
