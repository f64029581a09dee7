"""A numba type that holds eight independent doubles in one SIMD value.

A formula written on `Lanes` reads as scalar code and runs on eight paths, starting points or
perturbed parameter sets at once. LLVM maps the value to whatever registers the processor has, so
vectorisation does not depend on its loop analysis. Plain numbers mix in and are broadcast.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import (
    lower_builtin,
    models,
    register_jitable,
    register_model,
    type_callable,
)

WIDTH = 8

# Values of this type exist only inside compiled code.
Lanes: TypeAlias = Any

_intrinsic: Any = extending.intrinsic  # its own annotations count the typing context as an argument
_Function = TypeVar("_Function", bound=Callable[..., Any])
_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_SINGLES = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023


def inlined(function: _Function) -> _Function:
    """Mark a formula as callable from kernels, which absorb it into their own loop."""
    return cast(_Function, register_jitable(forceinline=True, error_model="numpy")(function))


class _VectorType(types.Type):
    def __init__(self, name: str, llvm_type: ir.VectorType) -> None:
        self.llvm_type = llvm_type
        super().__init__(name)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: _VectorType) -> None:
        super().__init__(manager, numba_type, numba_type.llvm_type)


LANES = _VectorType("Lanes", _DOUBLES)
MASK = _VectorType("LaneMask", ir.VectorType(ir.IntType(1), WIDTH))


def _widen(context: Any, builder: Any, numba_types: Any, values: Any) -> list[Any]:
    """Return each value as a vector, broadcasting the scalars."""
    first_lane = ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None)
    vectors = []
    for numba_type, value in zip(numba_types, values, strict=True):
        if not isinstance(numba_type, _VectorType):
            scalar = context.cast(builder, value, numba_type, types.float64)
            single = builder.insert_element(_DOUBLES(None), scalar, ir.IntType(32)(0))
            value = builder.shuffle_vector(single, single, first_lane)
        vectors.append(value)
    return vectors


def _operator(function: Any, result: _VectorType, emit: Callable[..., Any]) -> None:
    """Define a binary operator between lanes, or between lanes and a number."""

    def typer(left: Any, right: Any) -> Any:
        operands = (left, right)
        fits = all(each == LANES or isinstance(each, types.Number) for each in operands)
        return result if fits and LANES in operands else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_widen(context, builder, signature.args, values))

    type_callable(function)(lambda context: typer)
    for pair in [(LANES, LANES), (LANES, types.Number), (types.Number, LANES)]:
        lower_builtin(function, *pair)(lower)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    # "contract" allows fused multiply-add and nothing else: NaN and infinity keep their meaning.
    return lambda builder, x, y: getattr(builder, instruction)(x, y, flags=("contract",))


for _name, _instruction in [("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")]:
    _operator(getattr(operator, _name), LANES, _arithmetic(_instruction))
    _operator(getattr(operator, f"i{_name}"), LANES, _arithmetic(_instruction))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, x, y: builder.fcmp_ordered(symbol, x, y)


for _name, _symbol in [("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("eq", "==")]:
    _operator(getattr(operator, _name), MASK, _comparison(_symbol))


def _logical(function: Any, instruction: str) -> None:
    type_callable(function)(lambda context: lambda x, y: MASK if x == y == MASK else None)
    lower_builtin(function, MASK, MASK)(lambda _, builder, __, x: getattr(builder, instruction)(*x))


_logical(operator.and_, "and_")
_logical(operator.or_, "or_")


def _lanewise(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_widen(context, builder, signature.args, values))

    return result(*arguments), lower


@_intrinsic
def broadcast(_: Any, number: Any) -> Any:
    """The same number in every lane."""
    return _lanewise(LANES, (number,), lambda builder, x: x)


@_intrinsic
def where(_: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    """`chosen` in the lanes where `mask` holds, `otherwise` in the rest."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(values[0], *_widen(context, builder, signature.args[1:], values[1:]))

    return (LANES(mask, chosen, otherwise), lower) if mask in (MASK, types.boolean) else None


@_intrinsic
def widened(_: Any, record: Any) -> Any:
    """The same named tuple, with any plain number in it broadcast."""
    if not hasattr(record, "instance_class"):
        return None
    result = types.NamedUniTuple(LANES, len(record), record.instance_class)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fields = _widen(context, builder, list(record), cgutils.unpack_tuple(builder, values[0]))
        return context.make_tuple(builder, result, fields)

    return result(record), lower


@_intrinsic
def any_lane(_: Any, mask: Any) -> Any:
    """Whether `mask` holds in at least one lane."""

    def emit(builder: Any, flags: Any) -> Any:
        bits = ir.IntType(WIDTH)
        return builder.icmp_unsigned("!=", builder.bitcast(flags, bits), bits(0))

    return _lanewise(types.boolean, (mask,), emit)


def _root(builder: Any, x: Any) -> Any:
    name = f"llvm.sqrt.v{WIDTH}{x.type.element.intrinsic_name}"
    root = cgutils.get_or_insert_function(builder.module, ir.FunctionType(x.type, [x.type]), name)
    return builder.call(root, [x])


@_intrinsic
def sqrt(_: Any, value: Any) -> Any:
    """The square root of each lane."""
    return _lanewise(LANES, (value,), _root)


@_intrinsic
def rough_inverse_sqrt(_: Any, value: Any) -> Any:
    """1 / sqrt(value) in single precision."""

    def emit(builder: Any, x: Any) -> Any:
        root = _root(builder, builder.fptrunc(x, _SINGLES))
        return builder.fpext(builder.fdiv(_SINGLES([1.0] * WIDTH), root), _DOUBLES)

    return _lanewise(LANES, (value,), emit)


def _integers(value: int) -> Any:
    return _INTEGERS([value] * WIDTH)


@_intrinsic
def power_of_two(_: Any, tagged: Any) -> Any:
    """2**k, for the integer k held in the low mantissa bits of `tagged`."""

    def emit(builder: Any, x: Any) -> Any:
        biased = builder.add(builder.bitcast(x, _INTEGERS), _integers(_EXPONENT_BIAS))
        return builder.bitcast(builder.shl(biased, _integers(_MANTISSA_BITS)), _DOUBLES)

    return _lanewise(LANES, (tagged,), emit)


@_intrinsic
def binary_exponent(_: Any, value: Any) -> Any:
    """floor(log2(value)) for positive, normal values."""

    def emit(builder: Any, x: Any) -> Any:
        biased = builder.lshr(builder.bitcast(x, _INTEGERS), _integers(_MANTISSA_BITS))
        # Through 32 bits, since only AVX-512 converts 64-bit integers in one instruction.
        narrow = builder.trunc(biased, ir.VectorType(ir.IntType(32), WIDTH))
        return builder.fsub(builder.sitofp(narrow, _DOUBLES), _DOUBLES([_EXPONENT_BIAS] * WIDTH))

    return _lanewise(LANES, (value,), emit)


def _address(context: Any, builder: Any, array_type: Any, array: Any, row: Any, lane: Any) -> Any:
    view = context.make_array(array_type)(context, builder, array)
    pointer = cgutils.get_item_pointer(context, builder, array_type, view, [row, lane])
    return builder.bitcast(pointer, _DOUBLES.as_pointer())


def _is_table(array: Any) -> bool:
    return (array.ndim, array.layout, array.dtype) == (2, "C", types.float64)


@_intrinsic
def load(_: Any, table: Any, row: Any, lane: Any) -> Any:
    """table[row, lane : lane + WIDTH], with no bounds check."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, table, *values), align=8)

    return (LANES(table, types.intp, types.intp), lower) if _is_table(table) else None


@_intrinsic
def load_record(_: Any, record: Any, table: Any, row: Any, lane: Any) -> Any:
    """A named tuple of class `record`, its fields read from consecutive rows of `table`."""
    size = len(record.instance_class._fields)
    result = types.NamedUniTuple(LANES, size, record.instance_class)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        _, array, first, lane = values
        rows = [builder.add(first, first.type(offset)) for offset in range(size)]
        addresses = [_address(context, builder, table, array, row, lane) for row in rows]
        return context.make_tuple(builder, result, [builder.load(a, align=8) for a in addresses])

    return (result(record, table, types.intp, types.intp), lower) if _is_table(table) else None


@_intrinsic
def store(_: Any, table: Any, row: Any, lane: Any, fields: Any) -> Any:
    """Write a tuple of lanes to consecutive rows of `table`, with no bounds check."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array, first, lane, record = values
        vectors = _widen(context, builder, list(fields), cgutils.unpack_tuple(builder, record))
        for offset, vector in enumerate(vectors):
            row = builder.add(first, first.type(offset))
            builder.store(vector, _address(context, builder, table, array, row, lane), align=8)
        return context.get_dummy_value()

    signature = types.none(table, types.intp, types.intp, fields)
    return (signature, lower) if _is_table(table) else None


@_intrinsic
def gather(_: Any, values: Any, positions: Any) -> Any:
    """values[position] in each lane, for whole-number positions. There is no bounds check."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(values)(context, builder, arguments[0]).data
        indices = builder.fptosi(arguments[1], ir.VectorType(ir.IntType(32), WIDTH))
        result = _DOUBLES(None)
        for lane in map(ir.IntType(32), range(WIDTH)):
            value = builder.load(builder.gep(data, [builder.extract_element(indices, lane)]))
            result = builder.insert_element(result, value, lane)
        return result

    fits = (values.layout, values.dtype) == ("C", types.float64)
    return (LANES(values, LANES), lower) if fits else None
