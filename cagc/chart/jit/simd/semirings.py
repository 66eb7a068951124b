"""The semirings in which one chart algorithm runs, and their operations (Goodman 1999).

A semiring's class selects the instructions, so each kernel is compiled once for each semiring that
it is used with. The operations take scalars, vectors of lanes, or a mixture.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from cagc.chart.jit.simd.vectors import (
    DOUBLE,
    VECTOR,
    broadcast,
    call_llvm,
    lanes_type,
    shuffle,
    with_emitter,
)


class Scaled(NamedTuple):
    """Sums of products, with one power of two factored out of each span.

    With a modulus, they are whole numbers instead, and are not scaled. It must be so small that
    float64 holds their sums of products exactly. The two share one class, and so one compilation.
    """

    modulus: float = 0.0
    zero: float = 0.0
    one: float = 1.0


class LogSum(NamedTuple):
    """Sums of products held as logarithms: slow, but nothing underflows."""

    zero: float = -np.inf
    one: float = 0.0


class Best(NamedTuple):
    """The Viterbi semiring: the greatest product, held as a logarithm."""

    zero: float = -np.inf
    one: float = 0.0


Semiring = Scaled | LogSum | Best
LOGARITHMIC = (LogSum, Best)
_INTEGER = ir.IntType(64)
_BIAS, _MANTISSA_BITS = 1023, 52


def _semiring_test(*classes: type) -> Any:
    """Make an intrinsic that says, at compile time, whether a semiring is of these classes."""

    @intrinsic
    def test(_: Any, ring: Any) -> Any:
        answer = ir.IntType(1)(ring.instance_class in classes)
        return with_emitter(types.boolean(ring), lambda *_: answer)

    return test


is_best = _semiring_test(Best)
is_logarithmic = _semiring_test(*LOGARITHMIC)


@intrinsic
def is_scaled(_: Any, ring: Any) -> Any:
    """Say whether the semiring is `Scaled` with no modulus."""

    def emit(builder: Any, fields: Any) -> Any:
        if ring.instance_class is not Scaled:
            return ir.IntType(1)(False)
        return builder.fcmp_ordered("==", builder.extract_value(fields, 0), DOUBLE(0.0))

    return with_emitter(types.boolean(ring), emit)


def _operation(emit: Any, ring: Any, *operands: Any) -> Any:
    """Build an intrinsic that works on scalars, or on vectors if any operand is a vector."""
    result = lanes_type if lanes_type in operands else types.float64

    def emit_widened(builder: Any, _ring: Any, *values: Any) -> Any:
        if result == lanes_type:
            values = tuple(broadcast(builder, value) for value in values)
        return emit(builder, ring.instance_class, *values)

    return with_emitter(result(ring, *operands), emit_widened)


def _emit_plus(builder: Any, ring: type, first: Any, second: Any) -> Any:
    if ring not in LOGARITHMIC:
        return builder.fadd(first, second)
    first_wins = builder.fcmp_ordered(">", first, second)
    high = builder.select(first_wins, first, second)
    if ring is Best:
        return high
    low = builder.select(first_wins, second, first)
    one = broadcast(builder, DOUBLE(1.0)) if high.type == VECTOR else DOUBLE(1.0)
    ratio = call_llvm(builder, "exp", builder.fsub(low, high))
    total = builder.fadd(high, call_llvm(builder, "log", builder.fadd(one, ratio)))
    return builder.select(builder.fcmp_ordered("ord", total, total), total, high)  # two zeros


def _emit_times(builder: Any, ring: type, first: Any, second: Any) -> Any:
    return (builder.fadd if ring in LOGARITHMIC else builder.fmul)(first, second)


def _emit_add_product(builder: Any, ring: type, total: Any, first: Any, second: Any) -> Any:
    if ring in LOGARITHMIC:
        return _emit_plus(builder, ring, builder.fadd(first, second), total)
    return call_llvm(builder, "fmuladd", first, second, total)


@intrinsic
def plus(_: Any, ring: Any, first: Any, second: Any) -> Any:
    """Return the semiring's sum of two values."""
    return _operation(_emit_plus, ring, first, second)


@intrinsic
def times(_: Any, ring: Any, first: Any, second: Any) -> Any:
    """Return the semiring's product of two values."""
    return _operation(_emit_times, ring, first, second)


@intrinsic
def add_product(_: Any, ring: Any, total: Any, first: Any, second: Any) -> Any:
    """Return `total + first * second` in the semiring."""
    return _operation(_emit_add_product, ring, total, first, second)


@intrinsic
def merge_nonzero(_: Any, ring: Any, first: Any, second: Any) -> Any:
    """Return a vector that is zero just where both are. Unlike a sum, it cannot cancel."""

    def emit(builder: Any, _ring: Any, first: Any, second: Any) -> Any:
        if ring.instance_class in LOGARITHMIC:
            return _emit_plus(builder, Best, first, second)
        bits = ir.VectorType(_INTEGER, VECTOR.count)
        merged = builder.or_(builder.bitcast(first, bits), builder.bitcast(second, bits))
        return builder.bitcast(merged, VECTOR)

    return with_emitter(lanes_type(ring, first, second), emit)


@intrinsic
def sum_lanes(_: Any, ring: Any, vector: Any) -> Any:
    """Return the semiring's sum of a vector's lanes."""

    def emit(builder: Any, _ring: Any, vector: Any) -> Any:
        for order in ([2, 3, 0, 1], [1, 0, 3, 2]):
            swapped = shuffle(builder, vector, order)
            vector = _emit_plus(builder, ring.instance_class, vector, swapped)
        return builder.extract_element(vector, _INTEGER(0))

    return with_emitter(types.float64(ring, vector), emit)


@intrinsic
def reduced(_: Any, ring: Any, value: Any) -> Any:
    """Return the residue nearest to zero if there is a modulus, and otherwise `value` itself."""

    def emit(builder: Any, fields: Any, value: Any) -> Any:
        if ring.instance_class is not Scaled:
            return value
        modulus = builder.extract_value(fields, 0)
        before = builder.block
        with builder.if_then(builder.fcmp_ordered("!=", modulus, DOUBLE(0.0)), likely=False):
            inverse = builder.fdiv(DOUBLE(1.0), modulus)
            if value.type == VECTOR:
                modulus, inverse = broadcast(builder, modulus), broadcast(builder, inverse)
            quotient = call_llvm(builder, "rint", builder.fmul(value, inverse))
            residue, within = builder.fsub(value, builder.fmul(quotient, modulus)), builder.block
        result = builder.phi(value.type)
        result.add_incoming(value, before)
        result.add_incoming(residue, within)
        return result

    return with_emitter(value(ring, value), emit)


@intrinsic
def exponent_of(_: Any, value: Any) -> Any:
    """Return the floor of a positive number's binary logarithm; 1024 for infinity and NaN."""

    def emit(builder: Any, value: Any) -> Any:
        field = builder.lshr(builder.bitcast(value, _INTEGER), _INTEGER(_MANTISSA_BITS))
        return builder.sub(builder.and_(field, _INTEGER(2 * _BIAS + 1)), _INTEGER(_BIAS))

    return with_emitter(types.int64(types.float64), emit)


@intrinsic
def power_of_two(_: Any, exponent: Any) -> Any:
    """Return `2 ** exponent`, but 0 if that is denormal and the largest power if it overflows."""

    def emit(builder: Any, exponent: Any) -> Any:
        for comparison, limit in (("<", _INTEGER(-_BIAS)), (">", _INTEGER(_BIAS))):
            exponent = builder.select(
                builder.icmp_signed(comparison, exponent, limit), limit, exponent
            )
        field = builder.add(exponent, _INTEGER(_BIAS))
        return builder.bitcast(builder.shl(field, _INTEGER(_MANTISSA_BITS)), DOUBLE)

    return with_emitter(types.float64(types.int64), emit)
