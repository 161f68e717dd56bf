"""Vectors of small integers as values in a kernel, so that one instruction works on many lanes.

`load` gives a vector, the operators + - ^ & | >> work on it lane by lane, and `store` writes it back. An integer on the
right of an operator stands for itself in every lane. LLVM cuts a vector into the registers that the processor has, so
the results are the same on every machine.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir

from ctdb.kernels.jit import Array

# isort: split
from numba import extending, types
from numba.core import cgutils

SHORT_LANES = 32
"""The lanes in a vector of int16."""
BYTE_LANES = 256
"""The lanes in a vector of uint8."""
WORD_LANES = 8
"""The lanes in a vector of uint64."""

_CACHE_LINE = 64
_BYTE_SHUFFLES = (  # the processor's feature, the bytes in its register, and LLVM's name for the instruction
    ("+avx512bw", 64, "llvm.x86.avx512.pshuf.b.512"),
    ("+avx2", 32, "llvm.x86.avx2.pshuf.b"),
    ("+ssse3", 16, "llvm.x86.ssse3.pshuf.b.128"),
)

intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic


def aligned_zeros(rows: int, columns: int, dtype: type[np.integer[Any]]) -> Array:
    """A matrix of zeros that starts on a cache line. A vector that straddles two lines takes twice as long to load."""
    size = rows * columns * np.dtype(dtype).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(rows, columns)


class _Vector(types.Type):  # type: ignore[misc]
    """numba's type for a vector of int16, of uint8 or of uint64."""

    def __init__(self, lane: Any) -> None:
        self.lane = lane
        count = {types.int16: SHORT_LANES, types.uint8: BYTE_LANES, types.uint64: WORD_LANES}[lane]
        self.llvm = ir.VectorType(ir.IntType(lane.bitwidth), count)
        super().__init__(f"Vector({lane})")


extending.register_model(_Vector)(lambda manager, kind: extending.models.PrimitiveModel(manager, kind, kind.llvm))


def _select(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    """The vector of the given lanes, which count through `first` and then through `second`."""
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes))


def _spread(builder: Any, vector_type: Any, number: Any) -> Any:
    """The vector that has `number` in every lane."""
    lane = builder.trunc(number, vector_type.element)
    vector = builder.insert_element(ir.Constant(vector_type, ir.Undefined), lane, ir.IntType(32)(0))
    return _select(builder, vector, vector, [0] * vector_type.count)


def _address(context: Any, builder: Any, kinds: Any, values: Any, vector_type: Any) -> Any:
    """The address of matrix[row, column], as that of a vector. These three are the first of `values`."""
    matrix = context.make_array(kinds[0])(context, builder, values[0])
    indices = [context.cast(builder, values[i], kinds[i], types.intp) for i in (1, 2)]
    pointer = cgutils.get_item_pointer(context, builder, kinds[0], matrix, indices)
    return builder.bitcast(pointer, vector_type.as_pointer())


@intrinsic
def load(typing_context: Any, matrix: Any, row: Any, column: Any) -> Any:
    """The vector that starts at matrix[row, column]. The row must be contiguous, and long enough."""
    vector = _Vector(matrix.dtype)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature.args, values, vector.llvm), align=1, typ=vector.llvm)

    return vector(matrix, row, column), generate


@intrinsic
def store(typing_context: Any, matrix: Any, row: Any, column: Any, vector: Any) -> Any:
    """Write a vector from matrix[row, column] on."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, signature.args, values, vector.llvm), align=1)

    return types.void(matrix, row, column, vector), generate


@intrinsic
def filled(typing_context: Any, matrix: Any, number: Any) -> Any:
    """A vector of the matrix's type, with `number` in every lane."""
    vector = _Vector(matrix.dtype)
    return vector(matrix, number), lambda context, builder, signature, values: _spread(builder, vector.llvm, values[1])


def _lane_by_lane(function: Any, instruction: Callable[[Any, Any, Any, bool], Any]) -> None:
    """Teach numba a function of two arguments, for a vector and either a vector or an integer."""

    def result_type(left: Any, right: Any) -> Any:
        return left if isinstance(left, _Vector) and (right == left or isinstance(right, types.Integer)) else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = values
        if isinstance(signature.args[1], types.Integer):
            right = _spread(builder, left.type, right)
        return instruction(builder, left, right, signature.args[0].lane.signed)

    extending.type_callable(function)(lambda context: result_type)
    extending.lower_builtin(function, _Vector, _Vector)(generate)
    extending.lower_builtin(function, _Vector, types.Integer)(generate)


def least(left: Any, right: Any) -> Any:
    """The lesser of two vectors of int16, lane by lane."""
    return np.minimum(left, right)


def greatest(left: Any, right: Any) -> Any:
    """The greater of two vectors of int16, lane by lane."""
    return np.maximum(left, right)


_lane_by_lane(operator.add, lambda builder, x, y, signed: builder.add(x, y))
_lane_by_lane(operator.sub, lambda builder, x, y, signed: builder.sub(x, y))
_lane_by_lane(operator.xor, lambda builder, x, y, signed: builder.xor(x, y))
_lane_by_lane(operator.and_, lambda builder, x, y, signed: builder.and_(x, y))
_lane_by_lane(operator.or_, lambda builder, x, y, signed: builder.or_(x, y))
_lane_by_lane(operator.rshift, lambda builder, x, y, signed: builder.ashr(x, y) if signed else builder.lshr(x, y))
_lane_by_lane(least, lambda builder, x, y, signed: builder.select(builder.icmp_signed("<", x, y), x, y))
_lane_by_lane(greatest, lambda builder, x, y, signed: builder.select(builder.icmp_signed(">", x, y), x, y))


def _call(builder: Any, operation: str, vector: Any, result_type: Any) -> Any:
    """Call one of LLVM's operations on a vector of uint64."""
    signature = ir.FunctionType(result_type, [vector.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"llvm.{operation}.v8i64"), [vector])


@intrinsic
def ones(typing_context: Any, vector: Any) -> Any:
    """The number of ones in each lane of a vector of uint64."""
    return vector(vector), lambda context, builder, signature, values: _call(builder, "ctpop", values[0], vector.llvm)


@intrinsic
def total(typing_context: Any, vector: Any) -> Any:
    """The sum of the lanes of a vector of uint64."""
    word = ir.IntType(64)
    return types.int64(vector), lambda context, builder, _, values: _call(builder, "vector.reduce.add", values[0], word)


@intrinsic
def is_zero(typing_context: Any, vector: Any) -> Any:
    """Whether every lane of a vector of uint64 is zero."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        union = _call(builder, "vector.reduce.or", values[0], ir.IntType(64))
        return builder.icmp_unsigned("==", union, union.type(0))

    return types.boolean(vector), generate


@intrinsic
def look_up(typing_context: Any, tables: Any, row: Any, column: Any, nibbles: Any) -> Any:
    """Replace each lane x, which is below 16, by tables[row, column + x].

    The table must be linear over GF(2): its entry for x ^ y is the XOR of its entries for x and y.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        table_type = ir.VectorType(ir.IntType(8), 16)
        table = builder.load(_address(context, builder, signature.args, values, table_type), align=1, typ=table_type)
        features = context.codegen().magic_tuple()[2].split(",")
        for feature, width, name in _BYTE_SHUFFLES:
            if feature in features:
                return _look_up_by_shuffles(builder, table, values[3], width, name)
        return _look_up_by_bits(builder, table, values[3])

    return nibbles(tables, row, column, nibbles), generate


def _look_up_by_shuffles(builder: Any, table: Any, nibbles: Any, width: int, name: str) -> Any:
    """Use the processor's byte shuffle, which looks up a whole register of `width` nibbles at once."""
    table = _select(builder, table, table, [lane % 16 for lane in range(width)])
    shuffle = cgutils.get_or_insert_function(builder.module, ir.FunctionType(table.type, [table.type] * 2), name)
    parts = [
        builder.call(shuffle, [table, _select(builder, nibbles, nibbles, list(range(start, start + width)))])
        for start in range(0, BYTE_LANES, width)
    ]
    while len(parts) > 1:
        both = list(range(2 * parts[0].type.count))
        parts = [_select(builder, low, high, both) for low, high in zip(parts[::2], parts[1::2], strict=True)]
    return parts[0]


def _look_up_by_bits(builder: Any, table: Any, nibbles: Any) -> Any:
    """Add up the table's entries for the bits of each nibble. This needs no special instruction."""
    zero = ir.Constant(nibbles.type, None)
    total = zero
    for bit in (1, 2, 4, 8):
        mask = _spread(builder, nibbles.type, ir.IntType(8)(bit))
        is_set = builder.icmp_unsigned("==", builder.and_(nibbles, mask), mask)
        entry = _select(builder, table, table, [bit] * BYTE_LANES)
        total = builder.xor(total, builder.select(is_set, entry, zero))
    return total
