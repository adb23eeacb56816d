"""Compiling kernels with numba, and keeping the result across starts."""

import contextlib
import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

_cache_setup = threading.Lock()


class _ForgivingCache(FunctionCache):
    """A cache that is damaged, full or read-only costs a compile, never the run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, result)


def cache_root() -> Path:
    return Path(os.environ.get("DEPOTWISE_CACHE") or platformdirs.user_cache_dir("depotwise", appauthor=False))


@cache
def _cache_folder(package: Path) -> Path:
    """Numba misses edits to callees in other files, so the folder is named after all of a package's source."""
    digest = hashlib.sha256(numba.__version__.encode())
    for source in [Path(__file__), *sorted(package.glob("*.py"))]:
        with contextlib.suppress(OSError):
            digest.update(source.read_bytes())
    return cache_root() / f"{package.name}-{digest.hexdigest()[:16]}"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls: cached on disk, and running without the interpreter lock.

    It may call only compiled functions of its own folder.
    """
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT hands the function back
        _keep_on_disk(compiled, function)
    return cast(Function, compiled)


def _keep_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    with _cache_setup:
        usual = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(_cache_folder(Path(function.__code__.co_filename).parent))
        try:
            with contextlib.suppress(RuntimeError, OSError):  # nowhere to write
                compiled._cache = _ForgivingCache(function)
        finally:
            numba.config.CACHE_DIR = usual
