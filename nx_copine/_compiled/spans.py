"""Spans: one-dimensional arrays as bare pointers, inside kernels.

A numba array counts its references whenever it is passed on, and tests each index for being
negative. A span does neither. It offers ``span[i]``, ``span[i] = x``, ``len(span)`` and
``tail(span, i)``, and is valid while the kernel's arguments are. ``NUMBA_BOUNDSCHECK=1`` checks
every index, and refuses negative ones.
"""

import operator
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

# A span of a structured array. Its elements are references: `rows[i].count += 1` writes through.
Records = Any


class _Span(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"span({dtype})")

    @property
    def key(self) -> Any:
        return self.dtype


@register_model(_Span)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, span: _Span) -> None:
        super().__init__(
            manager, span, [("data", types.CPointer(span.dtype)), ("size", types.intp)]
        )


def _as_span_type(kind: Any) -> Any:
    if isinstance(kind, types.Array) and kind.ndim == 1 and kind.layout == "C":
        return _Span(kind.dtype)
    if isinstance(kind, types.BaseNamedTuple):
        return types.BaseTuple.from_types([_as_span_type(k) for k in kind], kind.instance_class)
    if isinstance(kind, types.Array):
        raise TypeError(f"Only a contiguous one-dimensional array can be a span, not {kind}.")
    return kind


def _as_span_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.Array):
        array = context.make_array(kind)(context, builder, value)
        span = context.make_helper(builder, _Span(kind.dtype))
        span.data, span.size = array.data, array.nitems
        return span._getvalue()
    if isinstance(kind, types.BaseNamedTuple):
        members = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
        converted = [_as_span_value(context, builder, *member) for member in members]
        return context.make_tuple(builder, _as_span_type(kind), converted)
    return value


@intrinsic
def spans(typing: Any, value: Any) -> Any:
    """An array as a span, or a NamedTuple with spans for its arrays, at any depth.

    Apply it to a kernel's arguments only: a span does not keep a new array alive.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _as_span_value(context, builder, value, args[0])

    return _as_span_type(value)(value), generate


def address(context: Any, builder: Any, kind: Any, value: Any, index: Any, count: int = 1) -> Any:
    """The LLVM pointer to `count` elements of a span from `index` on, for use in intrinsics."""
    span = context.make_helper(builder, kind, value)
    if numba.config.BOUNDSCHECK:
        past = builder.icmp_signed(">", builder.add(index, index.type(count)), span.size)
        negative = builder.icmp_signed("<", index, index.type(0))
        with cgutils.if_unlikely(builder, builder.or_(past, negative)):
            context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
    return builder.gep(span.data, [index], inbounds=True)


# These three are lowered in place: an `overload` would compile a function for each element type.
@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if isinstance(args[0], _Span) and isinstance(args[1], types.Integer):
            return args[0].dtype(args[0], types.intp)
        return None


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        if isinstance(args[0], _Span) and isinstance(args[1], types.Integer):
            return types.none(args[0], types.intp, args[0].dtype)
        return None


@infer_global(len)
class _Len(AbstractTemplate):
    def generic(self, args: Any, keywords: Any) -> Any:
        return types.intp(*args) if isinstance(args[0], _Span) else None


@lower_builtin(operator.getitem, _Span, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    span = signature.args[0]
    return context.unpack_value(builder, span.dtype, address(context, builder, span, *args))


@lower_builtin(operator.setitem, _Span, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    span = signature.args[0]
    context.pack_value(builder, span.dtype, args[2], address(context, builder, span, *args[:2]))
    return context.get_dummy_value()


@lower_builtin(len, _Span)
def _len(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return context.make_helper(builder, signature.args[0], args[0]).size


@intrinsic
def tail(typing: Any, span: Any, start: Any) -> Any:
    """What ``span[start:]`` would be."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        rest = context.make_helper(builder, span, args[0])
        rest.data = address(context, builder, span, args[0], args[1], count=0)
        rest.size = builder.sub(rest.size, args[1])
        return rest._getvalue()

    return span(span, types.intp), generate


@intrinsic
def peek(typing: Any, span: Any, index: Any) -> Any:
    """``span[index]`` for an integer that another thread writes: it is read anew each time."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = address(context, builder, span, *args)
        return builder.load_atomic(pointer, "monotonic", span.dtype.bitwidth // 8)

    return span.dtype(span, types.intp), generate


@intrinsic
def prefetch(typing: Any, span: Any, index: Any) -> Any:
    """Start to fetch ``span[index]`` into the cache. Any index is safe."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = builder.gep(context.make_helper(builder, span, args[0]).data, [args[1]])
        word = cgutils.int32_t
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [builder.bitcast(pointer, cgutils.voidptr_t), *map(word, (0, 3, 1))])
        return context.get_dummy_value()

    return types.none(span, types.intp), generate
