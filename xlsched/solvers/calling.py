"""How compiled kernels call their steps. Left to its habits, numba takes several times as long to compile them.

It would copy every array of a named tuple into each call, compile a step anew for each kind of whole
number, and optimise it again within each step that calls it.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numba
from numba import extending, types
from numba.core import cgutils, codegen, compiler, registry
from numba.core.typing import templates

from xlsched.solvers.records import shift_rows

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@dataclass(slots=True)
class Shared:
    """A named tuple that a kernel and its steps get by its address."""

    fields: tuple[Any, ...]


class SharedType(types.Type):  # type: ignore[misc]
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(f"Shared({fields})")

    @property
    def key(self) -> Any:
        return self.fields

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        # The full name runs to thousands of letters, and would stand in every call.
        # Its digest keeps apart two cached kernels whose tuples differ only in the types of their fields.
        digest = hashlib.sha256(str(self.fields.types).encode()).hexdigest()[:8]
        return f"{self.fields.instance_class.__name__}{digest}", ()


class SharedModel(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, shared: SharedType) -> None:
        super().__init__(manager, shared, manager.lookup(shared.fields).get_value_type().as_pointer())


class SharedFields(templates.AttributeTemplate):  # type: ignore[misc]
    key = SharedType

    def generic_resolve(self, shared: SharedType, name: str) -> Any:
        return dict(zip(shared.fields.fields, shared.fields)).get(name)


def _unbox(shared: SharedType, argument: Any, call: Any) -> Any:
    """The tuple is laid out on the stack, for as long as the kernel runs."""
    fields = call.pyapi.object_getattr_string(argument, "fields")
    native = call.unbox(shared.fields, fields)
    call.pyapi.decref(fields)
    address = cgutils.alloca_once_value(call.builder, native.value)
    return extending.NativeValue(address, native.is_error, native.cleanup)


def _load_field(context: Any, builder: Any, shared: SharedType, address: Any, name: str) -> Any:
    value = builder.load(cgutils.gep_inbounds(builder, address, 0, shared.fields.fields.index(name)))
    # A tuple never changes, so the load may leave a loop. numba never inlines a kernel into the wrapper that
    # writes the tuple, so no load can be moved ahead of that.
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


extending.typeof_impl.register(Shared)(lambda value, _: SharedType(numba.typeof(value.fields)))
extending.register_model(SharedType)(SharedModel)
extending.infer_getattr(SharedFields)
extending.unbox(SharedType)(_unbox)
extending.lower_getattr_generic(SharedType)(_load_field)


class StepLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """A step only runs within kernels, so only there is it optimised and turned into machine code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def register_step(function: Callable[..., Any], *, is_inlined: bool) -> None:
    """Kernels may now call it. All its whole numbers arrive as 64 bits."""

    @cache
    def translated(arguments: tuple[Any, ...]) -> Any:
        flags, target = compiler.Flags(), registry.cpu_target
        target.options.parse_as_flags(flags, {**OPTIONS, "nopython": True, "forceinline": is_inlined})
        flags.no_compile = flags.no_cpython_wrapper = True
        library = StepLibrary(target.target_context.codegen(), function.__name__)
        contexts = target.typing_context, target.target_context
        return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library)

    class Call(templates.AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, arguments: tuple[Any, ...], _: object) -> Any:
            widened = (types.int64 if isinstance(each, types.Integer) else each for each in arguments)
            return translated(tuple(widened)).signature

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        step = translated(signature.args)
        context.add_linking_libs([step.library])
        return context.call_internal(builder, step.fndesc, signature, arguments)

    templates.infer_global(function, types.Function(Call))
    extending.lower_builtin(function, types.VarArg(types.Any))(call)


@extending.type_callable(shift_rows)  # type: ignore[untyped-decorator]
def _type_of_shift(context: Any) -> Any:
    return lambda table, first, stop, distance: types.none(table, types.int64, types.int64, types.int64)


@extending.lower_builtin(shift_rows, types.Array, types.int64, types.int64, types.int64)  # type: ignore[untyped-decorator]
def _shift(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table, first, stop, distance = arguments
    rows = context.make_array(signature.args[0])(context, builder, table)
    source = builder.gep(rows.data, [first])
    size = context.get_abi_sizeof(rows.data.type.pointee)
    cgutils.raw_memmove(builder, builder.gep(source, [distance]), source, builder.sub(stop, first), size)
    return context.get_dummy_value()
