"""Operations on four float64 values in one register, for loops that LLVM does not vectorise.

Nothing here checks an index or wraps a negative one. LLVM splits the vectors on a processor with
narrower registers.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from cagc.chart.arrays import LANES

DOUBLE = ir.DoubleType()
VECTOR = ir.VectorType(DOUBLE, LANES)
_ORDER = ir.VectorType(ir.IntType(32), LANES)


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, VECTOR)


lanes_type = _LanesType("Lanes")


def with_emitter(signature: Any, emit: Callable[..., Any]) -> tuple[Any, Callable[..., Any]]:
    """Return what numba expects of an intrinsic, given `emit(builder, *values)` for its code."""
    return signature, lambda _context, builder, _signature, values: emit(builder, *values)


def call_llvm(builder: Any, name: str, *values: Any) -> Any:
    """Call one of LLVM's own functions on scalars or on vectors."""
    kind = values[0].type
    suffix = f"v{LANES}f64" if kind == VECTOR else "f64"
    signature = ir.FunctionType(kind, [kind] * len(values))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}")
    return builder.call(function, values)


def shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    """Emit code that reorders a vector's lanes."""
    return builder.shuffle_vector(vector, vector, _ORDER(order))


def broadcast(builder: Any, value: Any) -> Any:
    """Emit code that copies a scalar to every lane. A vector is left as it is."""
    if value.type == VECTOR:
        return value
    first = builder.insert_element(VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return shuffle(builder, first, [0] * LANES)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data, kind = values[0], signature.args[0]
    if isinstance(kind, types.Array):
        data = context.make_array(kind)(context, builder, data).data
    return builder.gep(data, [values[1]], inbounds=True)


@intrinsic
def pointer_to(_: Any, array: Any, index: Any) -> Any:
    """Return `array[index:]` as a bare pointer, which everything here takes as an array."""
    return types.CPointer(array.dtype)(array, types.intp), _address


@intrinsic
def load_one(_: Any, array: Any, index: Any) -> Any:
    """Return `array[index]`, without the test for a negative index."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values))

    return array.dtype(array, types.intp), generate


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Return `array[index : index + LANES]` as a vector."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, signature, values)
        return builder.load(builder.bitcast(address, VECTOR.as_pointer()), align=8)

    return lanes_type(array, types.intp), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Set `array[index : index + LANES]` to a vector or a scalar."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = builder.bitcast(
            _address(context, builder, signature, values), VECTOR.as_pointer()
        )
        builder.store(broadcast(builder, values[2]), address, align=8)
        return context.get_dummy_value()

    return types.none(array, types.intp, value), generate


@intrinsic
def splat(_: Any, value: Any) -> Any:
    """Return a vector with the scalar in every lane."""
    return with_emitter(lanes_type(types.float64), broadcast)


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    """Return one element of a vector."""
    signature = types.float64(lanes_type, types.intp)
    return with_emitter(signature, lambda builder, *values: builder.extract_element(*values))


@intrinsic
def any_differs(_: Any, vector: Any, value: Any) -> Any:
    """Say whether any lane is not `value`."""

    def emit(builder: Any, vector: Any, value: Any) -> Any:
        mask = _unequal_lanes(builder, vector, value)
        return builder.icmp_unsigned("!=", mask, mask.type(0))

    return with_emitter(types.boolean(lanes_type, types.float64), emit)


@intrinsic
def count_leading(_: Any, vector: Any, value: Any) -> Any:
    """Return how many lanes are `value` before the first that is not."""

    def emit(builder: Any, vector: Any, value: Any) -> Any:
        count = builder.cttz(_unequal_lanes(builder, vector, value), ir.IntType(1)(0))
        return builder.zext(count, ir.IntType(64))

    return with_emitter(types.int64(lanes_type, types.float64), emit)


def _unequal_lanes(builder: Any, vector: Any, value: Any) -> Any:
    unequal = builder.fcmp_unordered("!=", vector, broadcast(builder, value))
    return builder.bitcast(unequal, ir.IntType(LANES))


@intrinsic
def count_bits(_: Any, bits: Any) -> Any:
    """Return the number of bits that are set in an integer."""
    return with_emitter(types.int64(types.int64), lambda builder, bits: builder.ctpop(bits))


@intrinsic
def transpose_square(_: Any, target: Any, source: Any, step: Any) -> Any:
    """Copy `LANES` rows, `step` apart, from one pointer to the columns at another."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        def rows(pointer: Any) -> list[Any]:
            offsets = (builder.mul(values[2], values[2].type(row)) for row in range(LANES))
            return [
                builder.bitcast(builder.gep(pointer, [o]), VECTOR.as_pointer()) for o in offsets
            ]

        def mixed(first: Any, second: Any, *orders: list[int]) -> list[Any]:
            return [builder.shuffle_vector(first, second, _ORDER(order)) for order in orders]

        a, b, c, d = (builder.load(row, align=8) for row in rows(values[1]))
        even_ab, odd_ab = mixed(a, b, [0, 4, 2, 6], [1, 5, 3, 7])
        even_cd, odd_cd = mixed(c, d, [0, 4, 2, 6], [1, 5, 3, 7])
        a, c = mixed(even_ab, even_cd, [0, 1, 4, 5], [2, 3, 6, 7])
        b, d = mixed(odd_ab, odd_cd, [0, 1, 4, 5], [2, 3, 6, 7])
        for column, row in zip((a, b, c, d), rows(values[0]), strict=True):
            builder.store(column, row, align=8)
        return context.get_dummy_value()

    return types.none(target, source, types.intp), generate
