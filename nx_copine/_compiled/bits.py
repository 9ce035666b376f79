"""Sets of small integers as tuples of 64-bit words, held in registers.

The number of words is part of a set's type, so one function that takes a set compiles to
straight-line code for each width. In memory, set `i` of a span of uint64 starts at word
``i * width``.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from nx_copine._compiled.spans import address

Bits = Any

_WORD = ir.IntType(64)


def _words(builder: Any, bits: Any) -> list[Any]:
    return cgutils.unpack_tuple(builder, bits)


def _fold(combine: Callable[[Any, Any], Any], values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else combine(values[0], _fold(combine, values[1:]))


def _wordwise(combine: Callable[[Any, Any, Any], Any]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(_words(builder, args[0]), _words(builder, args[1]), strict=True)
        return cgutils.pack_array(builder, [combine(builder, a, b) for a, b in pairs])

    return generate


@intrinsic
def both(typing: Any, a: Any, b: Any) -> Any:
    """The intersection."""
    return a(a, a), _wordwise(lambda builder, x, y: builder.and_(x, y))


@intrinsic
def either(typing: Any, a: Any, b: Any) -> Any:
    """The union."""
    return a(a, a), _wordwise(lambda builder, x, y: builder.or_(x, y))


@intrinsic
def without(typing: Any, a: Any, b: Any) -> Any:
    """The members of `a` that are not in `b`."""
    return a(a, a), _wordwise(lambda builder, x, y: builder.and_(x, builder.not_(y)))


@intrinsic
def is_empty(typing: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.icmp_unsigned("==", _fold(builder.or_, _words(builder, args[0])), _WORD(0))

    return types.boolean(bits), generate


@intrinsic
def count(typing: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _fold(builder.add, [builder.ctpop(word) for word in _words(builder, args[0])])

    return types.int64(bits), generate


@intrinsic
def pop_lowest(typing: Any, bits: Any) -> Any:
    """The lowest member of a set that has one, and the set without it. There is no branch."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lowest, rest, passed = _WORD(0), [], cgutils.true_bit
        for word in _words(builder, args[0]):
            zeros = builder.cttz(word, cgutils.false_bit)
            lowest = builder.add(lowest, builder.select(passed, zeros, _WORD(0)))
            rest.append(builder.and_(word, builder.sub(word, builder.zext(passed, _WORD))))
            passed = builder.and_(passed, builder.icmp_unsigned("==", word, _WORD(0)))
        members = [lowest, cgutils.pack_array(builder, rest)]
        return context.make_tuple(builder, signature.return_type, members)

    return types.Tuple([types.int64, bits])(bits), generate


@intrinsic
def load(typing: Any, span: Any, index: Any, like: Any) -> Any:
    """Set `index` of `span`, as wide as `like`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        start = builder.mul(args[1], _WORD(like.count))
        first = address(context, builder, span, args[0], start, like.count)
        words = [builder.load(builder.gep(first, [_WORD(i)])) for i in range(like.count)]
        return cgutils.pack_array(builder, words)

    return like(span, types.int64, like), generate


@intrinsic
def store(typing: Any, span: Any, index: Any, bits: Any) -> Any:
    """Make `bits` set `index` of `span`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        start = builder.mul(args[1], _WORD(bits.count))
        first = address(context, builder, span, args[0], start, bits.count)
        for i, word in enumerate(_words(builder, args[2])):
            builder.store(word, builder.gep(first, [_WORD(i)]))
        return context.get_dummy_value()

    return types.none(span, types.int64, bits), generate


@intrinsic
def squeeze(typing: Any, bits: Any, within: Any) -> Any:
    """The members of `bits` as one word, each renumbered to its rank in `within`.

    `within` has at most 64 members.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        native = "+bmi2" in context.codegen().magic_tuple()[2].split(",")
        extract = _extract_native if native else _extract_portable
        squeezed, shift = _WORD(0), _WORD(0)
        for word, mask in zip(_words(builder, args[0]), _words(builder, args[1]), strict=True):
            # The shift reaches 64 only once the masks left are empty.
            part = builder.shl(extract(builder, word, mask), builder.and_(shift, _WORD(63)))
            squeezed = builder.or_(squeezed, part)
            shift = builder.add(shift, builder.ctpop(mask))
        return squeezed

    return types.uint64(bits, bits), generate


def _extract_native(builder: Any, word: Any, mask: Any) -> Any:
    shape = ir.FunctionType(_WORD, [_WORD, _WORD])
    pext = cgutils.get_or_insert_function(builder.module, shape, "llvm.x86.bmi.pext.64")
    return builder.call(pext, [word, mask])


def _extract_portable(builder: Any, word: Any, mask: Any) -> Any:
    chosen = builder.and_(word, mask)
    left = cgutils.alloca_once_value(builder, chosen)
    extracted = cgutils.alloca_once_value(builder, _WORD(0))
    with cgutils.for_range(builder, builder.ctpop(chosen)):
        remaining = builder.load(left)
        lower = builder.sub(remaining, _WORD(1))
        rank = builder.ctpop(builder.and_(mask, builder.and_(lower, builder.not_(remaining))))
        builder.store(builder.or_(builder.load(extracted), builder.shl(_WORD(1), rank)), extracted)
        builder.store(builder.and_(remaining, lower), left)
    return builder.load(extracted)
