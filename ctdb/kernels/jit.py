"""The decorators that compile a function with numba."""

import contextlib
import logging
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from numpy.typing import NDArray

from ctdb.kernels import clock

clock.pause()
try:
    import numba
    from numba.core import compiler, event

    from ctdb.kernels.cache import KernelCache
finally:
    clock.resume()

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: bool) -> Function:
    """Make a kernel: a function that Python calls. It is compiled on first use, cached on disk, and run without the
    GIL.
    """
    compiled = numba.njit(**_OPTIONS, **options)(function)
    with contextlib.suppress(RuntimeError, OSError):  # no folder is writable, or the source is in an archive
        compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def kernel_for(field_order: int) -> Callable[[Function], Function]:
    """`kernel` for a closure that is made for one field, and so needs its own cache files. It cannot allocate."""

    def compile_(function: Function) -> Function:
        function.__qualname__ = f"{function.__name__}_{field_order}"
        return kernel(function, _nrt=False)

    return compile_


def is_compiled(function: Any) -> bool:
    """Whether a kernel is loaded, or has a file in the cache."""
    return bool(function.signatures) or (isinstance(function._cache, KernelCache) and function._cache.has_files())


class _HelperCompiler(compiler.Compiler):  # type: ignore[misc]
    """Compiles a helper without optimizing it. It is optimized once, inside the kernel that calls it."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = self.state.targetctx.codegen().create_library("helper")
        self.state.library._optimize_final_module = lambda: None


def helper(function: Function, **options: bool) -> Function:
    """A function that only kernels call. It has no entry from Python, which halves its compile time.

    It cannot allocate. In return it counts no references to its arrays, which would cost more than its work.
    """
    decorate = numba.njit(no_cpython_wrapper=True, _nrt=False, pipeline_class=_HelperCompiler, **_OPTIONS, **options)
    return cast(Function, decorate(function))


def inlined(function: Function) -> Function:
    """A helper that the compiler pastes into its caller, so that the call costs nothing and constants stay so."""
    return helper(function, forceinline=True)


if TYPE_CHECKING:

    def signed(number: Any) -> int: ...

else:
    signed = numba.int64  # in a kernel, `int` leaves an unsigned number unsigned


class _PauseClock(event.Listener):  # type: ignore[misc]
    """Pauses the clock while numba holds its compiler's lock, as it does to compile a kernel or to load one."""

    def on_start(self, happening: Any) -> None:
        clock.pause()

    def on_end(self, happening: Any) -> None:
        clock.resume()


class _AnnounceCompiling(event.Listener):  # type: ignore[misc]
    """Tells the user, once, that the wait is for compiling."""

    announced = False

    def on_start(self, happening: Any) -> None:
        if not self.announced and happening.data["dispatcher"].py_func.__module__.startswith("ctdb."):
            self.announced = True
            logging.getLogger("ctdb").warning("Compiling kernels for this machine; they are kept for later.")

    def on_end(self, happening: Any) -> None:
        pass


event.register("numba:compiler_lock", _PauseClock())
event.register("numba:compile", _AnnounceCompiling())
