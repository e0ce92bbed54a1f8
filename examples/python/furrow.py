"""Furrow from Python, through ctypes. docs/python.md describes this module.

It is one file so that it can be copied anywhere.
"""

from __future__ import annotations

import atexit
import csv
import ctypes
import ctypes.util
import functools
import inspect
import io
import operator
import os
import shutil
import sys
import threading
import time
import types
import warnings
import weakref
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_long, c_size_t, c_void_p, py_object
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Literal, Optional, TypeVar, Union, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Compound = Union[tuple[Any, ...], list[Any], dict[str, Any]]
Value = Union[str, Path, ArrayLike, Callable[[float], float], Compound, None]
File = Union[str, Path, None]
Free = Union[str, Iterable[str], Mapping[str, Optional[tuple[float, float]]]]
Part = Literal["total", "scattered", "defect"]
Preconditioner = Literal["condensed", "ilu0"]
_Self = TypeVar("_Self", bound="_Owner")
_Method = TypeVar("_Method", bound=Callable[..., Any])

_NO_MEMORY, _BAD_INPUT, _NOT_CONVERGED = 1, 2, 3
_PROBES, _ORDERS, _FAR_FIELD, _TRANSMITTED, _BELOW, _DETECTORS, _ABSORBED, _CROSS_SECTION = range(8)
_RECORD, _NOTES, _WARNINGS = 0, 1, 3
_SWITCHES = "check_field cross_section surface_level surface_fold defect_level defect_fold".split()
_STACKS = ("layer", "body", "defect_body")
_PARTS = ("total", "scattered", "defect")
_PRECONDITIONERS = ("condensed", "ilu0")
_EXIT_SECONDS = 2.0  # that an exit waits for daemon threads to leave the library
_Function = ctypes.CFUNCTYPE(c_double, py_object, c_double)
_Progress = ctypes.CFUNCTYPE(c_int, py_object)  # the stage and the fraction are not needed


class NotConverged(RuntimeWarning):
    """The result is the best that was found, but it misses the tolerance."""


class CaseWarning(UserWarning):
    """The case is solved as it was typed, but that was probably not meant."""


# ---- The library ----


def _members(*runs: tuple[Any, str]) -> list[tuple[str, Any]]:
    """The members of a struct of furrow.h, which starts with its size."""
    return [("size", c_size_t)] + [(name, kind) for kind, names in runs for name in names.split()]


class _Options(ctypes.Structure):
    _fields_ = _members(
        (c_void_p, "allocate release"),
        (_Progress, "progress"),
        (py_object, "user"),
        (c_size_t, "memory_limit threads"),
        (c_char_p, "kernel"),
    )


class _Summary(ctypes.Structure):
    _fields_ = _members(
        (c_int, "converged paper"),
        (c_double, "tolerance error_estimate energy_balance guided_share residual"),
        (c_size_t, "unknowns degree bloch_points iterations factorisations probes orders angles"),
        (c_double, "period wavelength lowest highest top"),
        (c_int, "has_defect"),
        (c_double, "defect_from defect_to"),
        (c_int, "incident"),
        (c_double, "source_x source_z"),
    )


class _Item(ctypes.Structure):
    _fields_ = _members(
        (c_double, "re im x z angle efficiency"), (c_long, "order"), (c_double, "magnitude power")
    )


class _Scene(ctypes.Structure):
    _fields_ = _members(
        (c_double, "period wavelength lowest highest relief"),
        (c_int, "has_defect"),
        (c_double, "defect_from defect_to"),
        (c_int, "incident"),
        (c_double, "angle source_x source_z"),
        (c_size_t, "layers bodies defect_bodies"),
        (c_int, "has_materials unpolarised cross_section"),
        (c_size_t, "angles_below"),
    )


class _Fit(ctypes.Structure):
    _fields_ = _members(
        (c_int, "converged"),
        (c_double, "misfit noise tolerance"),
        (c_size_t, "steps solves unknowns"),
        (POINTER(c_char_p), "names"),
        (POINTER(c_double), "values deviations correlations"),
        (POINTER(c_int), "bounds"),
        (c_size_t, "samples"),
        (POINTER(c_double), "x heights height_deviations"),
        (c_size_t, "data keys"),
        (POINTER(c_char_p), "key_names"),
        (c_char_p, "warnings"),
        (c_void_p, "fitted"),
    )


class _Datum(ctypes.Structure):
    _fields_ = _members(
        (c_size_t, "line"),
        (c_void_p, "quantity measure settings"),
        (c_double, "order direction x z measured deviation model"),
    )


def _places() -> Iterator[str]:
    """Where the library may be, in the order of docs/python.md."""
    name = "libfurrow.1.dylib" if sys.platform == "darwin" else "libfurrow.so.1"
    here = Path(__file__).resolve().parent
    yield str(here / name)
    yield str(here.parent.parent / "build" / name)
    yield name
    program = shutil.which("furrow")
    prefixes = [str(Path(program).resolve().parent.parent)] if program else []
    for prefix in [*prefixes, os.path.expanduser("~/.local"), sys.prefix, "/usr/local"]:
        yield from (os.path.join(prefix, folder, name) for folder in ("lib", "lib64"))
    for folder in filter(None, os.environ.get("PKG_CONFIG_PATH", "").split(os.pathsep)):
        yield str(Path(folder).absolute().parent / name)
    yield from filter(None, [ctypes.util.find_library("furrow")])


def _load() -> ctypes.CDLL:
    chosen = os.environ.get("FURROW_LIBRARY")
    faults = ""
    for place in [chosen] if chosen else _places():
        try:
            return _declare(ctypes.CDLL(place))
        except AttributeError as error:
            faults += f"\n{place} is older than this module ({error})"
        except OSError as error:
            if chosen or os.path.exists(place):
                faults += f"\n{error}"
    raise ImportError(
        f"libfurrow was not found: run make install, or set FURROW_LIBRARY to its path{faults}"
    )


def _declare(library: ctypes.CDLL) -> ctypes.CDLL:
    handle, made = c_void_p, POINTER(c_void_p)
    reals = np.ctypeslib.ndpointer(np.float64, flags="C")
    values = np.ctypeslib.ndpointer(np.complex128, flags="C")
    counts = np.ctypeslib.ndpointer(np.uintp, flags="C")
    window = (c_double, c_double, c_double)
    signatures: dict[str, tuple[Any, ...]] = {
        "context_new": (c_int, POINTER(_Options), made),
        "context_free": (None, handle),
        "message": (c_char_p, handle),
        "case_new": (c_int, handle, made),
        "case_free": (None, handle),
        "case_load": (c_int, handle, c_char_p),
        "case_set": (c_int, handle, c_char_p, c_char_p),
        "case_set_numbers": (c_int, handle, c_char_p, c_size_t, reals),
        "case_set_function": (c_int, handle, c_char_p, _Function, py_object),
        "case_text": (c_int, handle, c_int, POINTER(c_char_p)),
        "case_scene": (c_int, handle, POINTER(_Scene)),
        "case_regions": (c_int, handle, c_int, c_size_t, reals, reals, counts),
        "case_index": (c_int, handle, c_size_t, values),
        "case_lines": (c_int, handle, c_int, *window, POINTER(c_size_t), made),
        "solver_new": (c_int, handle, made),
        "solver_free": (None, handle),
        "solve": (c_int, handle, handle),
        "get_summary": (c_int, handle, POINTER(_Summary)),
        "count": (c_size_t, handle, c_int),
        "get_item": (c_int, handle, c_int, c_size_t, POINTER(_Item)),
        "derive": (c_int, handle, handle, c_char_p, POINTER(c_double)),
        "get_derivative": (c_int, handle, c_int, c_size_t, POINTER(_Item)),
        "field": (c_int, handle, c_int, c_size_t, reals, reals, values),
        "field_grid": (c_int, handle, c_int, c_size_t, reals, c_size_t, reals, values),
        "far_field": (c_int, handle, c_size_t, reals, values),
        "far_field_below": (c_int, handle, c_size_t, reals, values),
        "surface": (c_int, handle, c_int, c_size_t, reals, reals),
        "case_source": (c_int, handle, c_char_p, POINTER(c_char_p)),
        "fit_new": (c_int, handle, made),
        "fit_free": (None, handle),
        "fit_load": (c_int, handle, c_char_p),
        "fit_parse": (c_int, handle, c_char_p, c_char_p, c_size_t),
        "fit_unknown": (c_int, handle, c_char_p, c_double, c_double),
        "fit_run": (c_int, handle, handle, c_void_p, c_void_p),
        "fit_get_result": (c_int, handle, POINTER(_Fit)),
        "fit_get_datum": (c_int, handle, c_size_t, POINTER(_Datum)),
        "system_new": (c_int, handle, made),
        "system_example": (c_int, handle, c_int, c_size_t, c_double, made),
        "system_free": (None, handle),
        "system_size": (c_size_t, handle),
        "system_rhs": (c_int, handle, values),
        "system_apply": (c_int, handle, values, values),
        "system_adjoint": (c_int, handle, values, values),
        "system_precondition": (c_int, handle, c_int, values, values),
        "system_field": (c_int, handle, values, c_size_t, reals, reals, values),
        "system_error": (c_int, handle, values, POINTER(c_double)),
    }
    for short_name, (result, *parameters) in signatures.items():
        function = getattr(library, "furrow_" + short_name)
        function.restype, function.argtypes = result, parameters
    return library


_lib = _load()


# ---- Calls from C back into Python ----


def _guarded(
    function: Callable[[Any], Any], refusal: Any, raised: list[BaseException]
) -> Generator[Any, Any, None]:
    """A started generator that answers what it is sent by `function`, or by `refusal` once
    something has been raised, which it keeps.

    ctypes drops an exception that leaves a callback, and Ctrl-C can raise one on entry to a
    function, before its `try`. A generator resumes inside its `try`, so C is given only built-in
    callables that resume one.
    """

    def answer() -> Generator[Any, Any, None]:
        try:
            argument = yield refusal
            while True:
                argument = yield refusal if raised else function(argument)
        except BaseException as error:
            if type(error) is GeneratorExit and not getattr(error.__traceback__, "tb_next", None):
                return  # the generator itself is being closed
            raised.append(error)
        while True:
            yield refusal

    generator = answer()
    next(generator)
    return generator


_send = _Function(types.GeneratorType.send)
_poll = _Progress(operator.methodcaller("poll"))

# The owners that are inside the library, each with the process in which it went there.
_running: dict[_Owner, int] = {}
_exiting = threading.Event()


def _leave_at_exit(_: None = None) -> int:
    """End a daemon thread quietly, while the interpreter can still take its callbacks."""
    if _exiting.is_set() and threading.current_thread().daemon:
        raise SystemExit
    return 0


@atexit.register
def _stop_daemons() -> None:
    _exiting.set()
    deadline = time.monotonic() + _EXIT_SECONDS
    while os.getpid() in list(_running.values()) and time.monotonic() < deadline:
        time.sleep(0.005)


# ---- Arguments ----


def _reals(numbers: Any) -> Reals:
    if np.iscomplexobj(numbers):
        raise ValueError("a real number is needed, not a complex one")
    return np.array(numbers, np.float64, order="C")


def _points(x: ArrayLike, z: ArrayLike) -> tuple[Reals, Reals, Complexes]:
    """Both coordinates in one shape, and room for a value at each point."""
    xs, zs = (_reals(each) for each in np.broadcast_arrays(x, z))
    return xs, zs, np.empty(xs.shape, np.complex128)


def _text(text: str | Path) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a zero byte")
    return encoded


def _spell(value: Any) -> str:
    """A number or a text, or a sequence of them, as in a case file."""
    if isinstance(value, str):
        return value
    if isinstance(value, (tuple, list)):
        return ", ".join(map(_spell, value))
    number = complex(value)
    return f"{number.real!r}{number.imag:+}i" if number.imag else repr(number.real)


def _as_text(name: str, value: Any) -> str | Path | None:
    """A key's value as in a case file, or None if it is given as real numbers."""
    if value is None or isinstance(value, (str, Path)):
        return value or ""
    if name in _SWITCHES and isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if name in _STACKS and isinstance(value, (tuple, list)):
        is_one = isinstance(value, tuple) and value and not isinstance(value[0], (tuple, list))
        return "; ".join(map(_spell, [value] if is_one else value))
    return _spell(value) if np.iscomplexobj(value) and np.ndim(value) == 0 else None


def _table(columns: Any) -> bytes:
    """A dict of columns, or a pandas table, as a data file. None and NaN are empty cells."""
    names = list(columns.keys())
    arrays = np.broadcast_arrays(*(np.array(columns[name], object, ndmin=1) for name in names))
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(names)
    for row in zip(*(array.flat for array in arrays)):
        table.writerow("" if cell is None or cell != cell else _spell(cell) for cell in row)
    return text.getvalue().encode()


def _choice(word: str, words: tuple[str, ...]) -> int:
    if word not in words:
        raise ValueError(f"{word!r} is not one of {', '.join(words)}")
    return words.index(word)


def _warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called this module."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals is globals():
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


# ---- Objects ----


def _exclusive(method: _Method) -> _Method:
    """Let the threads that share an owner take turns."""

    @functools.wraps(method)
    def in_turn(self: _Owner, /, *arguments: Any, **keys: Any) -> Any:
        if self._process != os.getpid():  # whoever held the lock did not come through the fork
            self._lock, self._process = threading.RLock(), os.getpid()
        with self._lock:
            if self in _running:
                raise RuntimeError(
                    f"the {type(self).__name__} is in the middle of a call: use another in a"
                    " function that it calls, or in a process that was forked meanwhile"
                )
            return method(self, *arguments, **keys)

    return cast(_Method, in_turn)


class _Owner:
    """A context and what is made from it, freed by close(), by `with` or when it is collected."""

    def __init__(self, threads: int, memory_limit: int) -> None:
        if threads < 0 or memory_limit < 0:
            raise ValueError("threads and memory_limit cannot be negative")
        self._lock, self._process = threading.RLock(), os.getpid()
        self._owned = ExitStack()
        self._finalizer = weakref.finalize(self, self._owned.close)
        self._finalizer.atexit = False  # another thread, or a later exit handler, may still solve
        self._closed = False
        self._raised: list[BaseException] = []
        self._functions: list[Any] = []  # that the present case may call
        self._watch = types.SimpleNamespace(poll=int)
        self._context = c_void_p()
        options = _Options(
            ctypes.sizeof(_Options),
            progress=_poll,
            user=self._watch,
            threads=threads,
            memory_limit=memory_limit,
        )
        if _lib.furrow_context_new(byref(options), byref(self._context)):
            raise MemoryError("no memory for a context")
        self._owned.callback(_lib.furrow_context_free, self._context)

    @_exclusive
    def close(self) -> None:
        self._closed = True
        self._finalizer.detach()
        self._owned.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    @_exclusive
    def _call(self, name: str, *arguments: Any) -> bool:
        """Call the library, and turn its status into an exception, or a warning and False."""
        if self._closed:
            raise ValueError(f"the {type(self).__name__} is closed")
        # Python runs its signal handlers whenever the library reports progress.
        self._watch.poll = _guarded(_leave_at_exit, 1, self._raised).__next__
        try:
            _running[self] = self._process
            _leave_at_exit()
            status = getattr(_lib, "furrow_" + name)(*arguments)
        finally:
            del _running[self]
            if self._raised:
                error, self._raised[:] = self._raised[0], []
                raise error
        if status:
            message = _lib.furrow_message(self._context).decode(errors="replace")
            if status != _NOT_CONVERGED:
                raise {_NO_MEMORY: MemoryError, _BAD_INPUT: ValueError}[status](message)
            _warn(message, NotConverged)
        return not status

    def _new(self, owner: ExitStack, name: str, *arguments: Any) -> c_void_p:
        made = c_void_p()
        self._call(name, *arguments, byref(made))
        owner.callback(getattr(_lib, f"furrow_{name.split('_')[0]}_free"), made)
        return made

    def _callback(self, function: Callable[[float], float]) -> Any:
        def value(x: float) -> float:
            _leave_at_exit()
            return float(_reals(function(x)))

        self._functions.append(_guarded(value, np.nan, self._raised))
        return self._functions[-1]

    def _set(self, case: c_void_p, name: str, value: Any) -> None:
        if isinstance(value, dict):
            for declared, each in value.items():
                self._set(case, f"{name} {declared}", each)
        elif callable(value):
            self._call("case_set_function", case, _text(name), _send, self._callback(value))
        elif (text := _as_text(name, value)) is not None:
            self._call("case_set", case, _text(name), _text(text))
        else:
            numbers = _reals(value)
            width = 4 if name == "detector" else 2
            if numbers.ndim > 1 and numbers.shape[1:] != (width,):
                raise ValueError(f"{name}: needs the shape (n, {width}), not {numbers.shape}")
            self._call("case_set_numbers", case, _text(name), numbers.size, numbers)

    def _case(self, owner: ExitStack, file: File, keys: dict[str, Value]) -> c_void_p:
        """A checked case, whose warnings have been given."""
        case = self._new(owner, "case_new", self._context)
        if file is not None:
            self._call("case_load", case, _text(file))
        # A name must be declared before it is used, and a material may use parameters.
        for name in sorted(keys, key=lambda key: (not isinstance(keys[key], dict), key != "param")):
            self._set(case, name, keys[name])
        for line in self._case_text(case, _WARNINGS).splitlines():
            _warn(line, CaseWarning)
        return case

    def _case_text(self, case: c_void_p, which: int) -> str:
        text = c_char_p()
        self._call("case_text", case, which, byref(text))
        return (text.value or b"").decode(errors="replace")

    def _scene(self, case: c_void_p) -> _Scene:
        scene = _Scene(ctypes.sizeof(_Scene))
        self._call("case_scene", case, byref(scene))
        return scene


@dataclass(frozen=True)
class Order:
    """One propagating order."""

    number: int
    angle: float
    amplitude: complex
    efficiency: float


def _find_order(number: int, numbers: NDArray[np.int64], *members: NDArray[Any]) -> Order:
    for index in np.flatnonzero(numbers == number):
        return Order(int(number), *(member[index].item() for member in members))
    present = f"those that do are {numbers[0]} to {numbers[-1]}" if numbers.size else "none does"
    raise KeyError(f"order {number} does not propagate: {present}")


@dataclass(frozen=True)
class Absorption:
    """The shares of a plane wave that the parts of the grating absorb."""

    layers: Reals
    substrate: float
    bodies: Reals
    walls: float


@dataclass(frozen=True)
class CrossSection:
    """The power that the defect scatters. `below` is NaN in a lossy substrate."""

    above: float
    below: float
    guided: float


@dataclass(frozen=True)
class Groups:
    """The numbers that a case asked for. In unpolarised light the complex ones are NaN."""

    probes: Complexes
    probe_magnitudes: Reals
    orders: NDArray[np.int64]
    order_angles: Reals
    amplitudes: Complexes
    efficiencies: Reals
    transmitted_orders: NDArray[np.int64]
    transmitted_angles: Reals
    transmitted_amplitudes: Complexes
    transmitted_efficiencies: Reals
    far_field_angles: Reals
    far_field: Complexes
    far_field_magnitudes: Reals
    far_field_below_angles: Reals
    far_field_below: Complexes
    far_field_below_magnitudes: Reals
    detectors: Reals
    absorbed: float
    absorbed_in: Absorption | None
    cross_section: CrossSection | None

    def order(self, number: int) -> Order:
        """A reflected order by its number, such as -1. KeyError if it does not propagate."""
        return _find_order(
            number, self.orders, self.order_angles, self.amplitudes, self.efficiencies
        )

    def transmitted_order(self, number: int) -> Order:
        """The same in the substrate."""
        return _find_order(
            number,
            self.transmitted_orders,
            self.transmitted_angles,
            self.transmitted_amplitudes,
            self.transmitted_efficiencies,
        )


@dataclass(frozen=True)
class Result(Groups):
    """The groups, each of which the tolerance covers, and how far to trust them."""

    converged: bool
    error_estimate: float
    energy_balance: float
    guided_share: float
    warnings: list[str]
    notes: list[str]


@dataclass(frozen=True)
class Derivative(Groups):
    """The groups' derivatives. The numbers and angles of the rows are the result's own."""

    converged: bool
    error_estimate: float


@dataclass(frozen=True)
class Fit:
    """The values that explain the data best. Matrices follow the order of `values`."""

    converged: bool
    misfit: float
    noise: float
    values: dict[str, float]
    deviations: dict[str, float]
    correlations: Reals
    defect_x: Reals
    defect_heights: Reals
    defect_deviations: Reals
    measured: Reals
    model: Reals
    case: str
    warnings: list[str]


def _groups(items: list[NDArray[Any]], layers: int) -> dict[str, Any]:
    """The members of Groups from the items of each group."""

    def values(group: int) -> Complexes:
        return np.array(list(map(complex, items[group]["re"], items[group]["im"])), np.complex128)

    def column(group: int, name: str) -> NDArray[Any]:
        return np.array(items[group][name], np.int64 if name == "order" else np.float64)

    shares, scattered = column(_ABSORBED, "power"), column(_CROSS_SECTION, "power")
    absorption = None
    if shares.size:
        in_layers, (substrate, *_, walls) = shares[1 : layers + 1], shares[layers + 1 :].tolist()
        absorption = Absorption(in_layers, substrate, shares[layers + 2 : -1], walls)
    return dict(
        probes=values(_PROBES),
        probe_magnitudes=column(_PROBES, "magnitude"),
        orders=column(_ORDERS, "order"),
        order_angles=column(_ORDERS, "angle"),
        amplitudes=values(_ORDERS),
        efficiencies=column(_ORDERS, "efficiency"),
        transmitted_orders=column(_TRANSMITTED, "order"),
        transmitted_angles=column(_TRANSMITTED, "angle"),
        transmitted_amplitudes=values(_TRANSMITTED),
        transmitted_efficiencies=column(_TRANSMITTED, "efficiency"),
        far_field_angles=column(_FAR_FIELD, "angle"),
        far_field=values(_FAR_FIELD),
        far_field_magnitudes=column(_FAR_FIELD, "magnitude"),
        far_field_below_angles=column(_BELOW, "angle"),
        far_field_below=values(_BELOW),
        far_field_below_magnitudes=column(_BELOW, "magnitude"),
        detectors=column(_DETECTORS, "power"),
        absorbed=float(shares[0]) if shares.size else np.nan,
        absorbed_in=absorption,
        cross_section=CrossSection(*scattered.tolist()) if scattered.size else None,
    )


class Solver(_Owner):
    """Solves cases one after another, reusing what it can, and evaluates the last result."""

    def __init__(self, threads: int = 0, memory_limit: int = 0) -> None:
        super().__init__(threads, memory_limit)
        self._solver = self._new(self._owned, "solver_new", self._context)
        self._last = self._owned.enter_context(ExitStack())  # owns the last case
        self._solved: c_void_p | None = None  # that case, if the library holds its result

    def _begin(self, file: File, keys: dict[str, Value]) -> c_void_p:
        self._solved = None
        self._last.close()
        self._functions.clear()
        return self._case(self._last, file, keys)

    def _items(self, reader: str, group: int) -> NDArray[Any]:
        items = (_Item * _lib.furrow_count(self._solver, group))()
        for index, item in enumerate(items):
            item.size = ctypes.sizeof(_Item)
            self._call(reader, self._solver, group, index, byref(item))
        return np.frombuffer(items, np.dtype(_Item))

    def _read(self, reader: str, case: c_void_p) -> dict[str, Any]:
        items = [self._items(reader, group) for group in range(_CROSS_SECTION + 1)]
        return _groups(items, self._scene(case).layers)

    @_exclusive
    def solve(self, file: File = None, /, **keys: Value) -> Result:
        """Solve a case file, or a case given as keywords, or the one changed by the other."""
        case = self._begin(file, keys)
        self._call("solve", self._solver, case)
        self._solved = case
        summary = _Summary(ctypes.sizeof(_Summary))
        self._call("get_summary", self._solver, byref(summary))
        return Result(
            **self._read("get_item", case),
            converged=bool(summary.converged),
            error_estimate=summary.error_estimate,
            energy_balance=summary.energy_balance,
            guided_share=summary.guided_share,
            warnings=self._case_text(case, _WARNINGS).splitlines(),
            notes=self._case_text(case, _NOTES).splitlines(),
        )

    def _solved_case(self) -> c_void_p:
        if self._solved is None:
            raise ValueError("the solver holds no result")
        return self._solved

    @_exclusive
    def derive(self, name: str) -> Derivative:
        """Differentiate the last result by a parameter, or by a key that holds one number."""
        case, estimate = self._solved_case(), c_double()
        converged = self._call("derive", self._solver, case, _text(name), byref(estimate))
        groups = self._read("get_derivative", case)
        return Derivative(**groups, converged=converged, error_estimate=estimate.value)

    def _read_fit(self, search: c_void_p) -> Fit:
        found, source = _Fit(ctypes.sizeof(_Fit)), c_char_p()
        self._call("fit_get_result", search, byref(found))
        data = [_Datum(ctypes.sizeof(_Datum)) for _ in range(found.data)]
        for index, datum in enumerate(data):
            self._call("fit_get_datum", search, index, byref(datum))
        self._call("case_source", found.fitted, None, byref(source))
        count = found.unknowns
        names = [name.decode() for name in found.names[:count]]
        return Fit(
            converged=bool(found.converged),
            misfit=found.misfit,
            noise=found.noise,
            values=dict(zip(names, found.values[:count])),
            deviations=dict(zip(names, found.deviations[:count])),
            correlations=_reals(found.correlations[: count * count]).reshape(count, count),
            defect_x=_reals(found.x[: found.samples]),
            defect_heights=_reals(found.heights[: found.samples]),
            defect_deviations=_reals(found.height_deviations[: found.samples]),
            measured=_reals([datum.measured for datum in data]),
            model=_reals([datum.model for datum in data]),
            case=os.fsdecode(source.value or b""),
            warnings=(found.warnings or b"").decode(errors="replace").splitlines(),
        )

    @_exclusive
    def fit(self, file: File = None, /, *, data: Any, free: Free, **keys: Value) -> Fit:
        """Fit a case, given as for solve, to a data file or a table of its columns."""
        case = self._begin(file, keys)
        search = self._new(self._last, "fit_new", self._context)
        if isinstance(data, (str, Path)):
            self._call("fit_load", search, _text(data))
        else:
            table = _table(data)
            self._call("fit_parse", search, b"data", table, len(table))
        for name in [free] if isinstance(free, str) else free:
            bounds = free[name] if isinstance(free, Mapping) else None
            low, high = (-np.inf, np.inf) if bounds is None else bounds
            self._call("fit_unknown", search, _text(name), low, high)
        self._call("fit_run", search, case, None, None)
        result = self._read_fit(search)
        for line in result.warnings:
            _warn(line, CaseWarning)
        return result

    @_exclusive
    def _evaluate(self, name: str, *arguments: Any) -> None:
        self._solved_case()
        self._call(name, self._solver, *arguments)

    def field(self, x: ArrayLike, z: ArrayLike, part: Part = "total") -> Complexes:
        """The field at points, x and z being broadcast together. NaN in the solid."""
        xs, zs, values = _points(x, z)
        self._evaluate("field", _choice(part, _PARTS), xs.size, xs, zs, values)
        return values

    def field_grid(self, x: ArrayLike, z: ArrayLike, part: Part = "total") -> Complexes:
        """The field at (x[i], z[j]) as entry [j, i], much faster than point by point."""
        xs, zs = _reals(x), _reals(z)
        values = np.empty((zs.size, xs.size), np.complex128)
        self._evaluate("field_grid", _choice(part, _PARTS), xs.size, xs, zs.size, zs, values)
        return values

    def _far_field(self, name: str, angles: ArrayLike) -> Complexes:
        directions = _reals(angles)
        values = np.empty(directions.shape, np.complex128)
        self._evaluate(name, directions.size, directions, values)
        return values

    def far_field(self, angles: ArrayLike) -> Complexes:
        return self._far_field("far_field", angles)

    def far_field_below(self, angles: ArrayLike) -> Complexes:
        """In a lossless substrate, at angles from the downward normal."""
        return self._far_field("far_field_below", angles)

    def surface(self, x: ArrayLike, with_defect: bool = True) -> Reals:
        xs = _reals(x)
        heights = np.empty(xs.shape)
        self._evaluate("surface", with_defect, xs.size, xs, heights)
        return heights


def solve(file: File = None, /, **keys: Value) -> Result:
    """Solve one case, given as for Solver.solve."""
    with Solver() as solver:
        return solver.solve(file, **keys)


def fit(file: File = None, /, *, data: Any, free: Free, **keys: Value) -> Fit:
    """Fit one case, given as for Solver.fit."""
    with Solver() as solver:
        return solver.fit(file, data=data, free=free, **keys)


class Scene(_Owner):
    """A case that is checked and not solved, for drawing it."""

    def __init__(self, file: File = None, /, **keys: Value) -> None:
        super().__init__(1, 0)
        self._description = self._case(self._owned, file, keys)
        scene = self._scene(self._description)
        self.period: float | None = scene.period or None
        self.wavelength: float = scene.wavelength
        self.z_range: tuple[float, float] = (scene.lowest, scene.highest)
        self.defect_range: tuple[float, float] | None = (
            (scene.defect_from, scene.defect_to) if scene.has_defect else None
        )
        self.record = self._case_text(self._description, _RECORD)
        self.indices = np.empty(2 + scene.layers + scene.bodies + scene.defect_bodies, complex)
        for region in range(self.indices.size):
            self._call("case_index", self._description, region, self.indices[region:])

    def regions(self, x: ArrayLike, z: ArrayLike, with_defect: bool = True) -> NDArray[np.intp]:
        """The region at each point, as a position in `indices`."""
        xs, zs, _ = _points(x, z)
        regions = np.empty(xs.shape, np.uintp)
        self._call("case_regions", self._description, with_defect, xs.size, xs, zs, regions)
        return regions.astype(np.intp)

    @_exclusive
    def interfaces(
        self, x0: float, x1: float, with_defect: bool = True, deviation: float | None = None
    ) -> Reals:
        """The lines between unlike media as rows of x and z, with a row of NaN after each."""
        count, points = c_size_t(), c_void_p()
        window = (x0, x1, 1e-4 * (x1 - x0) if deviation is None else deviation)
        which = 0 if with_defect else 1
        self._call("case_lines", self._description, which, *window, byref(count), byref(points))
        lines = np.empty((count.value, 2))
        ctypes.memmove(lines.ctypes.data, points, lines.nbytes)
        return lines


class System(_Owner):
    """The published scheme's arrow system, for a case or for one of the paper's examples."""

    def __init__(
        self,
        file: File = None,
        /,
        *,
        bloch_points: int,
        mesh_size: float,
        example: int | None = None,
        **keys: Value,
    ) -> None:
        super().__init__(0, 0)
        if example is None:
            keys.update(method="paper", bloch_points=bloch_points, mesh_size=mesh_size)
            self._system = self._new(self._owned, "system_new", self._case(self._owned, file, keys))
        elif file is not None or keys:
            raise ValueError("give an example or a case, not both")
        else:
            arguments = (self._context, example, max(bloch_points, 0), mesh_size)
            self._system = self._new(self._owned, "system_example", *arguments)
        self.size: int = _lib.furrow_system_size(self._system)

    def _vector(self, vector: ArrayLike) -> Complexes:
        return np.ascontiguousarray(vector, np.complex128).reshape(self.size)

    def _action(self, name: str, *first: int) -> Callable[[ArrayLike], Complexes]:
        def act(vector: ArrayLike) -> Complexes:
            out = np.empty(self.size, np.complex128)
            self._call(name, self._system, *first, self._vector(vector), out)
            return out

        return act

    def _operator(self, **actions: Callable[[ArrayLike], Complexes]) -> LinearOperator:
        from scipy.sparse.linalg import LinearOperator  # nothing else needs SciPy

        return LinearOperator((self.size, self.size), dtype=np.complex128, **actions)

    def operator(self) -> LinearOperator:
        """The block action, with its adjoint."""
        return self._operator(
            matvec=self._action("system_apply"), rmatvec=self._action("system_adjoint")
        )

    def preconditioner(self, kind: Preconditioner = "condensed") -> LinearOperator:
        """An approximate inverse."""
        index = _choice(kind, _PRECONDITIONERS)
        return self._operator(matvec=self._action("system_precondition", index))

    def rhs(self) -> Complexes:
        out = np.empty(self.size, np.complex128)
        self._call("system_rhs", self._system, out)
        return out

    def field(self, solution: ArrayLike, x: ArrayLike, z: ArrayLike) -> Complexes:
        """The field of a solution vector at points in any cell."""
        xs, zs, values = _points(x, z)
        self._call("system_field", self._system, self._vector(solution), xs.size, xs, zs, values)
        return values

    def error(self, solution: ArrayLike) -> float:
        """For an example: the relative L2 error of a solution vector in the cell."""
        error = c_double()
        self._call("system_error", self._system, self._vector(solution), byref(error))
        return error.value
