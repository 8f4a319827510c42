"""Bare pointers for kernels.

An array costs seven words in every call and a test for a negative index in every look-up. A pointer costs neither,
and is safe for as long as the Python caller holds the array. NUMBA_BOUNDSCHECK=1 keeps the arrays, to check indexes,
and NUMBA_DISABLE_JIT=1 runs the kernels as plain Python, for a debugger.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)


class _Pointer(types.Type):
    """The start of a contiguous array of one or two dimensions."""

    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(f"pointer({dtype}, {ndim})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return "P", (self.dtype, self.ndim)

    @property
    def item(self) -> Any:
        # Widening every whole number keeps each kernel to one signature.
        return types.int64 if isinstance(self.dtype, types.Integer) else self.dtype


@register_model(_Pointer)
class _PointerModel(models.StructModel):
    def __init__(self, manager: Any, pointer: _Pointer) -> None:
        members = [("data", types.voidptr), ("width", types.int64)]
        super().__init__(manager, pointer, members[: pointer.ndim])


@type_callable(operator.getitem)
def _type_read(_context: Any) -> Any:
    return lambda pointer, index: pointer.item if isinstance(pointer, _Pointer) else None


@type_callable(operator.setitem)
def _type_write(_context: Any) -> Any:
    return lambda pointer, index, value: types.none if isinstance(pointer, _Pointer) else None


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer_type, index_type = signature.args[:2]
    pointer = context.make_helper(builder, pointer_type, arguments[0])
    if pointer_type.ndim == 1:
        offset = context.cast(builder, arguments[1], index_type, types.int64)
    else:
        indexes = zip(cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True)
        row, column = (context.cast(builder, index, kind, types.int64) for index, kind in indexes)
        offset = builder.add(builder.mul(row, pointer.width), column)
    first = builder.bitcast(pointer.data, ir.PointerType(context.get_data_type(pointer_type.dtype)))
    return builder.gep(first, [offset], inbounds=True)


@lower_builtin(operator.getitem, _Pointer, types.Any)
def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer = signature.args[0]
    value = context.unpack_value(builder, pointer.dtype, _address(context, builder, signature, arguments))
    return value if pointer.item == pointer.dtype else context.cast(builder, value, pointer.dtype, pointer.item)


@lower_builtin(operator.setitem, _Pointer, types.Any, types.Any)
def _write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer, _, value_type = signature.args
    value = arguments[2]
    if value_type != pointer.dtype:
        value = context.cast(builder, value, value_type, pointer.dtype)
    context.pack_value(builder, pointer.dtype, value, _address(context, builder, signature, arguments))
    return context.get_dummy_value()


class _View(types.Type):
    """The address of a tuple that never changes. A call passes one word, and a member is read where it is used."""

    def __init__(self, title: str, fields: tuple[str, ...], members: Any) -> None:
        self.title, self.fields, self.members = title, fields, members
        super().__init__(f"view({title}, {members})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return self.title, ()


class _Constants(types.Type):
    """The address of a record that never changes, so that its fields need not be read again after each write."""

    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"constants({record})")


register_model(_View)(models.OpaqueModel)
register_model(_Constants)(models.OpaqueModel)


@infer_getattr
class _ViewAttributes(AttributeTemplate):
    key = _View

    def generic_resolve(self, view: _View, name: str) -> Any:
        return view.members[view.fields.index(name)]


@infer_getattr
class _ConstantAttributes(AttributeTemplate):
    key = _Constants

    def generic_resolve(self, constants: _Constants, name: str) -> Any:
        return constants.record.typeof(name)


def _load_unchanging(builder: Any, address: Any) -> Any:
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_getattr_generic(_View)
def _read_member(context: Any, builder: Any, view: _View, value: Any, name: str) -> Any:
    members = builder.bitcast(value, ir.PointerType(context.get_value_type(view.members)))
    return _load_unchanging(builder, cgutils.gep_inbounds(builder, members, 0, view.fields.index(name)))


@lower_getattr_generic(_Constants)
def _read_constant(context: Any, builder: Any, constants: _Constants, value: Any, name: str) -> Any:
    address = builder.gep(value, [context.get_constant(types.intp, constants.record.offset(name))], inbounds=True)
    field = ir.PointerType(context.get_value_type(constants.record.typeof(name)))
    return _load_unchanging(builder, builder.bitcast(address, field))


def _bare_type(array: Any) -> Any:
    if array.layout != "C":
        raise TypeError("kernels need contiguous arrays")
    if array.ndim == 0:
        return array.dtype if array.mutable else _Constants(array.dtype)
    return array if config.BOUNDSCHECK else _Pointer(array.dtype, array.ndim)


def _bare_value(context: Any, builder: Any, array_type: Any, value: Any) -> Any:
    bare_type = _bare_type(array_type)
    array = context.make_array(array_type)(context, builder, value)
    if isinstance(bare_type, _Constants):
        return builder.bitcast(array.data, cgutils.voidptr_t)
    if array_type.ndim == 0:
        return context.unpack_value(builder, bare_type, array.data)
    if bare_type is array_type:
        return value
    pointer = context.make_helper(builder, bare_type)
    pointer.data = builder.bitcast(array.data, cgutils.voidptr_t)
    if array_type.ndim == 2:
        pointer.width = builder.extract_value(array.shape, 1)
    return pointer._getvalue()


@intrinsic
def _bare(_typing_context: Any, arrays: Any) -> Any:
    """A view of a named tuple, with a pointer for each array, and the record itself for an array of no dimensions."""
    members = types.Tuple([_bare_type(array) for array in arrays])
    view = _View(arrays.instance_class.__name__, arrays.fields, members)

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        values = cgutils.unpack_tuple(builder, arguments[0])
        pointers = [_bare_value(context, builder, *pair) for pair in zip(arrays, values, strict=True)]
        address = builder.bitcast(
            cgutils.alloca_once_value(builder, context.make_tuple(builder, members, pointers)), cgutils.voidptr_t
        )
        # Hides where the address came from, so that no read of the view moves ahead of the writes above.
        barrier = ir.FunctionType(cgutils.voidptr_t, [cgutils.voidptr_t])
        return builder.asm(barrier, "", "=r,0,~{memory}", [address], side_effect=True)

    return view(arrays), generate


def _with_attributes(arrays: Any) -> Any:
    """What `bare` gives without the compiler: the same arrays, whose records have their fields as attributes."""
    views = (array.view(np.recarray) if array.dtype.names else array for array in arrays)
    return type(arrays)(*(view if view.ndim else view.reshape(1)[0] for view in views))


bare = _with_attributes if config.DISABLE_JIT else _bare
