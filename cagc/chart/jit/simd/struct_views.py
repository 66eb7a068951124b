"""Passes a named tuple of arrays as one pointer, which makes kernels far quicker to compile.

numba would pass each of a helper's dozens of arrays as seven words. Through a view, a flat array is
a bare pointer: it has no length, and a negative index does not count from its end.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr_generic, models, register_model


class _StructView(types.Type):
    """The numba type of a pointer to a named tuple's fields."""

    def __init__(self, whole: Any) -> None:
        self.names = whole.fields
        self.kinds = [types.CPointer(kind.dtype) if _is_flat(kind) else kind for kind in whole]
        super().__init__(f"View({whole})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"View_{self.names[0]}", ()

    def layout(self, context: Any) -> Any:
        return ir.LiteralStructType([context.get_value_type(kind) for kind in self.kinds])


register_model(_StructView)(models.OpaqueModel)


def _is_flat(kind: Any) -> bool:
    is_vector = isinstance(kind, types.Array) and kind.ndim == 1 and kind.layout == "C"
    return is_vector and kind.dtype != types.boolean  # numba misreads a pointer to those


@intrinsic
def view(_: Any, whole: Any) -> Any:
    """Return a pointer through which a named tuple's fields can be read by name.

    It is valid until the function that asks for it returns.
    """
    kind = _StructView(whole)

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        fields = cgutils.alloca_once(builder, kind.layout(context))
        for index, part in enumerate(whole):
            value = builder.extract_value(values[0], index)
            if _is_flat(part):
                value = builder.extract_value(value, _data_position(context, part))
            builder.store(value, cgutils.gep_inbounds(builder, fields, 0, index))
        return builder.bitcast(fields, cgutils.voidptr_t)

    return kind(whole), generate


def _data_position(context: Any, array: Any) -> int:
    return int(context.data_model_manager[array].get_field_position("data"))


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _StructView

    def generic_resolve(self, kind: _StructView, name: str) -> Any:
        return kind.kinds[kind.names.index(name)] if name in kind.names else None


@lower_getattr_generic(_StructView)
def _field(context: Any, builder: Any, kind: _StructView, value: Any, name: str) -> Any:
    fields = builder.bitcast(value, kind.layout(context).as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, fields, 0, kind.names.index(name)))
