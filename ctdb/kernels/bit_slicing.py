"""Bit-sliced arithmetic on 64 symbols of GF(q) at once.

A symbol's base-p digits are written in binary, side by side; bit i of that is the symbol's plane i. A group
of 64 symbols is one uint64 for each plane: one word over GF(2), two over GF(3) and GF(4). In a kernel a group
is a tuple, which stays in registers. Two symbols differ when any plane does, so the weight of x - y costs one
popcount and no subtraction.

The operations are written as LLVM instructions, unrolled for the field, which they take as a constant.
Arrays are flat uint64 arrays, and offsets are not checked.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ctdb.kernels import avx2
from ctdb.kernels.arithmetic import multiply
from ctdb.kernels.jit import Array, inlined, kernel, signed

LANES = 8
"""`near_lanes` reads this many entries at a time, so a table needs as many spare ones at its end."""
BATCH = 4
"""The most words that `near_lanes` compares with a table at once."""

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, LANES)
Emitted = tuple[Any, Callable[..., Any]]


def _operation(function: Callable[..., Emitted]) -> Callable[..., Any]:
    """Make a numba intrinsic. The function takes the arguments' types, and returns a signature and a code generator."""
    return intrinsic(prefer_literal=True)(function)  # type: ignore[no-any-return]


@kernel
def pack(field: Array, matrix: Array, factors: Array, columns: Array, planes_of: Array, out: Array) -> None:
    """Bit-slice a matrix into `out`, which comes in as zeros. `planes_of` gives each symbol's planes as bits.

    Row i * len(factors) + f of `out` is factors[f] * matrix[i, columns]. A column of -1 is zero.
    """
    for i in range(len(matrix)):
        for f in range(len(factors)):
            for j in range(len(columns)):
                if columns[j] >= 0:
                    bits = planes_of[multiply(field, int(factors[f]), int(matrix[i, columns[j]]))]
                    for plane in range(out.shape[2]):
                        out[i * len(factors) + f, j >> 6, plane] |= np.uint64((bits >> plane & 1) << (j & 63))


def _address(context: Any, builder: Any, array_type: Any, array: Any, offset: Any) -> Any:
    """Emit a pointer to array[offset]."""
    return builder.gep(context.make_array(array_type)(context, builder, array).data, [offset])


@_operation
def gather(_typing: Any, planes: Any, array: Any, offset: Any, stride: Any) -> Emitted:
    """The group at `offset`, whose planes are `stride` words apart."""
    group = types.UniTuple(types.uint64, planes.literal_value)

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        start = _address(context, builder, array, args[1], args[2])
        words = [builder.load(builder.gep(start, [builder.mul(args[3], _WORD(i))])) for i in range(group.count)]
        return context.make_tuple(builder, group, words)

    return group(planes, array, types.int64, types.int64), emit


@_operation
def load(typing: Any, planes: Any, array: Any, offset: Any) -> Emitted:
    """The group at `offset`, whose planes are side by side."""
    signature, emit = gather.__wrapped__(typing, planes, array, offset, None)  # type: ignore[attr-defined]

    def emit_with_stride_one(context: Any, builder: Any, own_signature: Any, args: Any) -> Any:
        return emit(context, builder, own_signature, (*args, _WORD(1)))

    return signature.return_type(planes, array, types.int64), emit_with_stride_one


@_operation
def store(_typing: Any, array: Any, offset: Any, stride: Any, group: Any) -> Emitted:
    """Write a group's planes `stride` words apart."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> None:
        start = _address(context, builder, array, args[0], args[1])
        for i, word in enumerate(cgutils.unpack_tuple(builder, args[3])):
            builder.store(word, builder.gep(start, [builder.mul(args[2], _WORD(i))]))

    return types.none(array, types.int64, types.int64, group), emit


def _add_digits(builder: Any, p: Any, x: list[Any], y: list[Any]) -> list[Any]:
    """x + y mod p, for numbers given by their bits. p is an integer, or else a value in the kernel."""
    xor = builder.xor
    both = builder.and_
    either = builder.or_
    if p == 2:
        return [xor(x[0], y[0])]
    if p == 3:
        differ = xor(either(x[0], y[1]), either(x[1], y[0]))
        return [xor(either(x[1], y[1]), differ), xor(either(x[0], y[0]), differ)]

    def ripple(left: list[Any], right: list[Any]) -> tuple[list[Any], Any]:
        bits = []
        carry = _WORD(0)
        for u, v in zip(left, right, strict=True):
            bits.append(xor(xor(u, v), carry))
            carry = either(both(u, v), both(xor(u, v), carry))
        return bits, carry

    # Add, subtract p in two's complement, and keep the difference in the places where the sum reached p.
    minus_p = builder.neg(_WORD(p) if isinstance(p, int) else p)
    total, carry = ripple(x, y)
    masks = [builder.neg(both(builder.ashr(minus_p, _WORD(i)), _WORD(1))) for i in range(len(x))]
    less_p, reaches_p = ripple(total, masks)
    wrap = either(carry, reaches_p)
    return [xor(u, both(xor(u, v), wrap)) for u, v in zip(total, less_p, strict=True)]


def _add_groups(builder: Any, p: Any, width: int, x: Any, y: Any) -> Any:
    """x + y, for groups whose digits have `width` planes each."""
    left, right = (cgutils.unpack_tuple(builder, group) for group in (x, y))
    digits = [slice(i, i + width) for i in range(0, len(left), width)]
    return cgutils.pack_array(builder, [word for d in digits for word in _add_digits(builder, p, left[d], right[d])])


def _adder_for_any_field(module: Any, group: Any) -> Any:
    """A function of p, x and y that adds in any small field. It is too long to paste in at each call."""
    signature = ir.FunctionType(group, [_WORD, group, group])
    function = cgutils.get_or_insert_function(module, signature, "ctdb_plus")
    if function.is_declaration:
        function.linkage = "linkonce_odr"
        function.attributes.add("noinline")
        builder = ir.IRBuilder(function.append_basic_block())
        p, x, y = function.args
        for small in (2, 3):
            with builder.if_then(builder.icmp_signed("==", p, _WORD(small))):
                builder.ret(_add_groups(builder, small, small - 1, x, y))
        builder.ret(_add_groups(builder, p, group.count, x, y))
    return function


@_operation
def plus(_typing: Any, p: Any, x: Any, y: Any) -> Emitted:
    """The sum of two groups in characteristic p.

    If p is no constant, the groups have four planes, with zero ones before the field's own. For p >= 5 that multiplies
    each symbol by a power of 2, and `p` must be multiplied likewise.
    """

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        if isinstance(p, types.IntegerLiteral):
            return _add_groups(builder, p.literal_value, (p.literal_value - 1).bit_length(), *args[1:])
        return builder.call(_adder_for_any_field(builder.module, args[1].type), args)

    return x(p, x, y), emit


@_operation
def differing(_typing: Any, x: Any, y: Any) -> Emitted:
    """The Hamming distance between two groups."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        left, right = (cgutils.unpack_tuple(builder, group) for group in args)
        return builder.ctpop(reduce(builder.or_, map(builder.xor, left, right)))

    return types.int64(x, y), emit


@_operation
def binary_weight(_typing: Any, words: Any, size: Any, rows: Any, at: Any) -> Emitted:
    """The weight of the sum of some binary rows, in the four groups from `at` on. Each row has `size` words."""
    four = ir.VectorType(_WORD, 4)

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        numbers = context.make_array(rows)(context, builder, args[2])
        total = cgutils.alloca_once(builder, four)
        builder.store(four(None), total)
        with cgutils.for_range(builder, numbers.nitems) as loop:
            row = builder.load(builder.gep(numbers.data, [loop.index]))
            address = _address(context, builder, words, args[0], builder.add(builder.mul(row, args[1]), args[3]))
            groups = builder.load(builder.bitcast(address, four.as_pointer()), align=8)
            builder.store(builder.xor(builder.load(total), groups), total)
        sums = (builder.extract_element(builder.load(total), ir.IntType(32)(i)) for i in range(4))
        return reduce(builder.add, map(builder.ctpop, sums))

    return types.int64(words, types.int64, rows, types.int64), emit


@_operation
def joined(_typing: Any, x: Any, length: Any) -> Emitted:
    """The planes side by side in one word, for a group that is zero past its first `length` symbols."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        words = cgutils.unpack_tuple(builder, args[0])
        return reduce(lambda total, word: builder.or_(builder.shl(total, args[1]), word), words)

    return types.uint64(x, types.int64), emit


def _broadcast(builder: Any, word: Any) -> Any:
    """Emit a vector with this word in every lane."""
    first = builder.insert_element(_VECTOR(ir.Undefined), word, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _distance_vectors(context: Any, builder: Any, argument_types: Any, args: Any, count: int = 1) -> list[Any]:
    """Emit a vector for each of `count` words, with its distances to LANES entries of a table.

    `args` are as for `lane_distances`. The words follow one another in their array.
    """
    _, table, stride, words, groups, at = args
    planes = argument_types[0].literal_value
    entries = _address(context, builder, argument_types[1], table, at)
    words = _address(context, builder, argument_types[3], words, _WORD(0))
    popcount = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.ctpop.v{LANES}i64"
    )
    totals = [cgutils.alloca_once(builder, _VECTOR) for _ in range(count)]
    for total in totals:
        builder.store(_VECTOR(None), total)
    with cgutils.for_range(builder, groups) as loop:
        rows = [builder.add(builder.mul(loop.index, _WORD(planes)), _WORD(plane)) for plane in range(planes)]
        addresses = [builder.gep(entries, [builder.mul(row, stride)]) for row in rows]
        theirs = [builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8) for address in addresses]
        for number, total in enumerate(totals):
            word = builder.gep(words, [builder.mul(groups, _WORD(number * planes))])
            own = [_broadcast(builder, builder.load(builder.gep(word, [row]))) for row in rows]
            if planes == 1 and count > 1 and avx2.is_best(context):
                counts = avx2.distances(builder, theirs[0], own[0])
            else:
                counts = builder.call(popcount, [reduce(builder.or_, map(builder.xor, theirs, own))])
            builder.store(builder.add(builder.load(total), counts), total)
    return [builder.load(total) for total in totals]


def _least(builder: Any, vectors: list[Any]) -> Any:
    """Emit the least of some vectors of small numbers, lane by lane. Processors do that best on half words."""
    halves = ir.VectorType(ir.IntType(32), 2 * LANES)
    least, *others = (builder.bitcast(vector, halves) for vector in vectors)
    for other in others:
        least = builder.select(builder.icmp_unsigned("<", other, least), other, least)
    return builder.bitcast(least, _VECTOR)


@_operation
def near_lanes(
    _typing: Any, planes: Any, table: Any, stride: Any, words: Any, groups: Any, start: Any, end: Any, limit: Any,
    count: Any,
) -> Emitted:  # fmt: skip
    """Find the first LANES entries, in steps from `start`, of which one is within `limit` of one of `count` words.

    It returns the first of those entries and a mask, in which bit LANES * t + lane says that the entry `lane` places
    further on is near word t. The mask is 0 if there are none. It may show entries from `end` on, which mean nothing.

    Plane i of group g of entry j is table[(g * planes + i) * stride + j], and that of word t is
    words[(t * groups + g) * planes + i]. `count` is a constant.
    """
    result = types.UniTuple(types.int64, 2)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        *comparison, start_, end_, limit_, _ = args
        place = cgutils.alloca_once_value(builder, end_)
        mask = cgutils.alloca_once_value(builder, _WORD(0))

        def near(distances: Any) -> Any:
            lanes = builder.icmp_signed("<=", distances, _broadcast(builder, limit_))
            return builder.zext(builder.bitcast(lanes, ir.IntType(LANES)), _WORD)

        done = builder.append_basic_block("done")
        with cgutils.for_range_slice(builder, start_, end_, _WORD(LANES)) as (entry, _):
            vectors = _distance_vectors(context, builder, signature.args, [*comparison, entry], count.literal_value)
            with builder.if_then(builder.icmp_unsigned("!=", near(_least(builder, vectors)), _WORD(0)), likely=False):
                masks = (builder.shl(near(vector), _WORD(LANES * t)) for t, vector in enumerate(vectors))
                builder.store(reduce(builder.or_, masks), mask)
                builder.store(entry, place)
                builder.branch(done)
        builder.branch(done)
        builder.position_at_end(done)
        return context.make_tuple(builder, result, [builder.load(place), builder.load(mask)])

    number = types.int64
    return result(planes, table, number, words, number, number, number, number, count), emit


@_operation
def lowest_bit(_typing: Any, mask: Any) -> Emitted:
    """The place of the lowest 1 in a non-zero mask."""
    return types.int64(types.int64), lambda _context, builder, _signature, args: builder.cttz(args[0], ir.IntType(1)(1))


@inlined
def first_within(
    planes: int, table: Array, stride: int, word: Array, groups: int, at: int, end: int, limit: int
) -> int:
    """The first entry from `at` on that is within `limit` of one word; `end` or more if none before `end` is."""
    at, mask = near_lanes(planes, table, stride, word, groups, at, end, limit, 1)
    return signed(at + lowest_bit(mask) if mask else end)


@_operation
def lane_distances(_typing: Any, planes: Any, table: Any, stride: Any, word: Any, groups: Any, at: Any) -> Emitted:
    """The distances from `word` to the LANES entries from `at` on, laid out as for `near_lanes`."""
    result = types.UniTuple(types.uint64, LANES)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (distances,) = _distance_vectors(context, builder, signature.args, args)
        lanes = [builder.extract_element(distances, ir.IntType(32)(i)) for i in range(LANES)]
        return context.make_tuple(builder, result, lanes)

    return result(planes, table, types.int64, word, types.int64, types.int64), emit


@_operation
def lane_bytes(_typing: Any, planes: Any, table: Any, stride: Any, word: Any, groups: Any, at: Any) -> Emitted:
    """`lane_distances` as the bytes of one word, for distances below 256."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (distances,) = _distance_vectors(context, builder, signature.args, args)
        return builder.bitcast(builder.trunc(distances, ir.VectorType(ir.IntType(8), LANES)), _WORD)

    return types.uint64(planes, table, types.int64, word, types.int64, types.int64), emit
