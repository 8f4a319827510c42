"""How kernels are compiled and cached. None of them allocates, so reference counting is off."""

from __future__ import annotations

import contextlib
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from llvmlite import binding, ir
from numba import config, njit, types
from numba.core import caching, codegen, compiler, serialize

from tdvrp.solver.kernel_cache import folder_hash, kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _SourceHashLocator(caching._CacheLocator):
    """numba's own keys miss a change in another file, and depend on where a frozen program is started."""

    def __init__(self, function: Any, source_path: str) -> None:
        self._py_file, self._line = source_path, function.__code__.co_firstlineno
        self._folder = Path(function.__globals__["__file__"]).parent

    @classmethod
    def from_function(cls, function: Any, source_path: str) -> _SourceHashLocator:
        return cls(function, source_path)

    def get_cache_path(self) -> str:
        return str(kernel_folder())

    def ensure_cache_path(self) -> None:
        # numba's own goes on to try the folder with tempfile, which on Windows hangs where it may not write.
        kernel_folder().mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return folder_hash(self._folder)

    def get_disambiguator(self) -> str:
        return str(self._line)


class _CacheRules(caching.CompileResultCacheImpl):
    """Keeps a checksum with the machine code, which would crash the program if it were damaged."""

    _locator_classes = (_SourceHashLocator,)

    def reduce(self, result: Any) -> Any:
        data = serialize.dumps(super().reduce(result))
        return zlib.crc32(data), data

    def rebuild(self, context: Any, payload: Any) -> Any:
        checksum, data = payload
        if zlib.crc32(data) != checksum:
            raise ValueError("the cached kernel is damaged")
        return super().rebuild(context, pickle.loads(data))


class _Cache(caching.FunctionCache):
    _impl_class = _CacheRules

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            # A damaged cache is compiled again.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        # Without a writable cache the planner still works; it only compiles at each launch.
        with contextlib.suppress(OSError):
            super().save_overload(signature, result)


class _LinkOnlyLibrary(codegen.JITCodeLibrary):
    """Code that only ever runs linked into an entry kernel, and is optimised there.

    numba would optimise it, and make machine code of it, once more for each caller on the way up.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        # numba stores each function's environment in a global, so the engine must have those.
        slots = ir.Module()
        for variable in self._final_module.global_variables:
            if "NumbaEnv" in variable.name:
                slot = ir.GlobalVariable(slots, ir.PointerType(ir.IntType(8)), variable.name)
                slot.linkage, slot.initializer = "common", ir.Constant(slot.value_type, None)
        self._codegen._engine.add_module(binding.parse_assembly(str(slots)))
        self._codegen._engine.finalize_object()
        self._finalized = True


class _LinkOnlyCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _EntryLibrary(codegen.JITCodeLibrary):
    """Optimised in one pass where numba makes two, and with no vectors, which loops over linked lists cannot use."""

    def _optimize_final_module(self) -> None:
        builder = self._codegen._pass_builder(loop_vectorize=False, slp_vectorize=False)
        builder.getModulePassManager().run(self._final_module, builder)


class _EntryCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _EntryLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached with all that it calls, and lets other threads run."""
    if config.DISABLE_JIT:
        # The random numbers rely on overflow.
        return np.errstate(over="ignore")(function)
    dispatcher = njit(nogil=True, pipeline_class=_EntryCompiler, **_SHARED)(function)
    dispatcher._cache = _Cache(function)
    return dispatcher


def kernel(function: Function) -> Function:
    """A kernel that only kernels call."""
    return _with_one_signature(njit(no_cpython_wrapper=True, pipeline_class=_LinkOnlyCompiler, **_SHARED)(function))


def leaf(function: Function) -> Function:
    """A small kernel that is always inlined."""
    return _with_one_signature(
        njit(no_cpython_wrapper=True, pipeline_class=_LinkOnlyCompiler, forceinline=True, **_SHARED)(function)
    )


def _with_one_signature(dispatcher: Any) -> Any:
    """Otherwise each constant or narrow argument compiles the kernel once more."""
    if not config.DISABLE_JIT:
        template_for = dispatcher.get_call_template
        dispatcher.get_call_template = lambda args, keywords: template_for(tuple(map(_widened, args)), keywords)
    return dispatcher


def _widened(kind: Any) -> Any:
    if isinstance(kind, types.Tuple | types.UniTuple):
        return types.BaseTuple.from_types([_widened(member) for member in kind])
    kind = types.unliteral(kind)
    return types.int64 if kind == types.int32 else kind
