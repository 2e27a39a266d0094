"""The C API as attributes of `api`, under its own names, through cffi.

Arguments may be text, paths, arrays and None. A function that returns a status raises instead, and
returns what it would have put behind a last `T **`. That is freed with its last reference, so keep
one while reading through its pointers, and call no free function. Every call releases the GIL.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, Callable
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

import _spinglass.binding

from . import _errors
from ._checks import real, whole
from ._spelling import in_keywords

ffi: Any = _spinglass.binding.ffi
# It is never unloaded, because at exit a daemon thread may still be in it.
_library = ffi.dlopen(_spinglass.LIBRARY, os.RTLD_NODELETE)

_EXCEPTIONS = {
    _library.SG_INVALID: _errors.InvalidError,
    _library.SG_UNSUPPORTED: _errors.UnsupportedError,
    _library.SG_TOO_LARGE: _errors.TooLargeError,
    _library.SG_NO_MEMORY: _errors.TooLargeError,
    _library.SG_IO_ERROR: _errors.FileError,
    _library.SG_NOT_CONVERGED: _errors.NotConvergedError,
    _library.SG_CANCELLED: _errors.CancelledError,
}


def respelled(message: str, *given: Any) -> str:
    """A message or a note of the library, with keywords in place of its flags."""
    if "--" not in message:
        return message
    words = {"ising", "left", "maxcut", "none", "paper", "qiskit", "qiskit-z", "qubo", "unchanged"}
    described = [*listed(api.sg_format_at), *listed(api.sg_method_describe)]
    return in_keywords(message, words.union(plain(each.name) for each in described), given)


def exception(error: Any, *given: Any) -> _errors.Error:
    """What an sg_error stands for. `given` are the arguments of the call."""
    message = ffi.string(error.message).decode(errors="replace")
    return _EXCEPTIONS.get(error.status, _errors.Error)(respelled(message, *given))


@cache
def _dtype(kind: Any) -> np.dtype[Any]:
    code = "i" if int(ffi.cast(kind, -1)) < 0 else "u"
    code = {"float": "f", "double": "f", "_Bool": "b"}.get(kind.cname, code)
    return np.dtype(f"{code}{ffi.sizeof(kind)}")


@cache
def find(kind: str, name: str) -> int:
    """The number of the method or format of this name."""
    number = ffi.new(f"sg_{kind} *")
    getattr(api, f"sg_{kind}_find")(name, number)
    return int(number[0])


def _pointer(kind: Any, name: str, value: Any) -> Any:
    """A copy of text, a view of an array, and else the value itself."""
    if value is None or isinstance(value, ffi.CData):
        return ffi.NULL if value is None else value
    item = kind.item
    if item.cname == "char":
        if b"\0" in (encoded := os.fsencode(value)):
            raise _errors.InvalidError(f"{value!r} holds a null character")
        return ffi.new("char[]", encoded)
    fits = isinstance(value, np.ndarray) and value.dtype == _dtype(item)
    if not fits or not value.flags.c_contiguous:
        raise TypeError(f"{name} needs a contiguous array of {item.cname}")
    return ffi.from_buffer(item.cname + "[]", value)


def _converter(kind: Any, name: str) -> Callable[[Any], Any]:
    if kind.kind in ("pointer", "function"):
        return lambda value: _pointer(kind, name, value)
    if kind.cname in ("size_t", "uint64_t"):
        return lambda value: whole(value, name)
    if kind.cname == "double":
        return lambda value: value if isinstance(value, float) else real(value, name)
    return bool if kind.cname == "_Bool" else lambda value: value


def owned(pointer: Any, *arguments: Any) -> Any:
    """The pointer, to be freed with its last reference. Instances among `arguments` outlive it."""
    free = getattr(_library, ffi.typeof(pointer).item.cname.removeprefix("struct ") + "_free")
    handles = (each for each in arguments if isinstance(each, ffi.CData))
    instances = [each for each in handles if ffi.typeof(each) is ffi.typeof("sg_instance *")]
    return ffi.gc(pointer, lambda pointer, kept=instances: free(pointer))


def _bind(name: str, function: Any) -> Callable[..., Any]:
    result, given = ffi.typeof(function).result, list(ffi.typeof(function).args)
    fails = result is ffi.typeof("sg_status")
    if fails:
        given.pop()  # the sg_error
    makes = fails and given and given[-1].cname.endswith("* *") and given[-1].cname != "char * *"
    made = given.pop() if makes else None
    converters = [_converter(kind, f"argument {k + 1} of {name}") for k, kind in enumerate(given)]

    def call(*arguments: Any) -> Any:
        if len(arguments) != len(converters):
            raise TypeError(f"{name} takes {len(converters)} arguments, not {len(arguments)}")
        converted = [convert(value) for convert, value in zip(converters, arguments)]
        if not fails:
            value = function(*converted)
            return plain(value) if result.cname == "char *" else value
        error, outputs = ffi.new("sg_error *"), [ffi.new(made)] if made else []
        if status := function(*converted, *outputs, error):
            error.status = status
            raise exception(error, *arguments)
        return owned(outputs[0][0], *arguments) if made else None

    return call


def plain(value: Any) -> Any:
    """A C value as the command's JSON has it: text decoded, and None for what is not finite."""
    if isinstance(value, ffi.CData) and ffi.typeof(value).cname.startswith("char"):
        return os.fsdecode(ffi.string(value)) if value else None
    return None if isinstance(value, float) and not math.isfinite(value) else value


class _Api:
    def __getattr__(self, name: str) -> Any:
        value = getattr(_library, name)
        setattr(self, name, _bind(name, value) if callable(value) else value)
        return vars(self)[name]


api = _Api()


def _choose_blis_configuration() -> None:
    """As the command does, for its speed and its bits. BLIS reads the variable only once."""
    wanted = os.environ.get("BLIS_ARCH_TYPE")
    if wanted and wanted.isdigit():
        return
    number = api.sg_blis_arch_type(wanted)
    # Old versions would take an unknown name for number 0, which needs AVX-512.
    if number < 0:
        number = api.sg_blis_arch_type(None)
    os.environ.pop("BLIS_ARCH_TYPE", None)
    if number >= 0:
        os.environ["BLIS_ARCH_TYPE"] = str(number)
    api.sg_blis_configuration()
    os.environ.pop("BLIS_ARCH_TYPE", None)
    if wanted is not None:
        os.environ["BLIS_ARCH_TYPE"] = wanted


_choose_blis_configuration()
_referents: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


@cache
def _field_converters(kind: Any) -> dict[str, Callable[[Any], Any]]:
    return {name: _converter(field.type, name) for name, field in kind.item.fields}


@cache
def _initialiser(struct: str) -> Any:
    return getattr(_library, struct + "_init", None)


def make(struct: str, **values: Any) -> Any:
    """A pointer to a new struct with its defaults, and the values as `assign` sets them."""
    made = ffi.new(struct + " *")
    if initialise := _initialiser(struct):
        initialise(made, ffi.sizeof(struct))
    elif hasattr(made, "struct_size"):
        made.struct_size = ffi.sizeof(struct)
    assign(made, **values)
    return made


def assign(struct: Any, **values: Any) -> None:
    """Sets the fields whose values are not None, and keeps those alive as long as the struct."""
    converters, kept = _field_converters(ffi.typeof(struct)), _referents.setdefault(struct, {})
    for name, value in values.items():
        if value is not None:
            kept[name] = converters[name](value)
            setattr(struct, name, kept[name])


def settings(values: Mapping[str, float]) -> Any:
    """An array of sg_setting, or None if there are none."""
    made = {name: make("sg_setting", name=name, value=real(values[name], name)) for name in values}
    if not made:
        return None
    array = ffi.new("sg_setting[]", [each[0] for each in made.values()])
    _referents[array] = made
    return array


def strings(texts: Iterable[str]) -> Any:
    """An array of C strings."""
    made = [_pointer(ffi.typeof("char *"), "a name", text) for text in texts]
    array = ffi.new("char *[]", made)
    _referents[array] = {"texts": made}
    return array


def to_dict(struct: Any, *names: str) -> dict[str, Any]:
    """These fields of a struct, or all. An sg_estimate gives NAME and NAME_error."""
    values = {}
    for name in names or dict(ffi.typeof(struct).item.fields):
        if hasattr(value := getattr(struct, name), "error"):
            values.update({name: plain(value.value), name + "_error": plain(value.error)})
        else:
            values[name] = plain(value)
    return values


def to_array(pointer: Any, *shape: int) -> NDArray[Any]:
    """A copy of the library's array."""
    array = np.empty(shape, _dtype(ffi.typeof(pointer).item))
    if array.size:
        ffi.memmove(array, pointer, array.nbytes)
    return array


def sizes(values: Any) -> NDArray[np.uintp]:
    return np.ascontiguousarray(values, np.uintp)


def listed(item_at: Callable[..., Any], *owner: Any) -> Iterator[Any]:
    """What a function gives for the indices 0, 1, ..., until it gives NULL."""
    index = 0
    while item := item_at(*owner, index):
        yield item
        index += 1


@cache
def _usable_cores() -> int:
    """Within the CPU quota of a container, which OpenMP's own default ignores."""
    before = api.sg_threads()
    api.sg_set_threads(0)
    cores: int = api.sg_threads()
    api.sg_set_threads(before)
    return cores


@contextmanager
def using_threads(threads: int | None) -> Iterator[None]:
    """The library keeps this number for each calling thread."""
    before = api.sg_threads()
    if threads is None:
        threads = before if "OMP_NUM_THREADS" in os.environ else min(before, _usable_cores())
    api.sg_set_threads(whole(threads, "threads", 1))
    try:
        yield
    finally:
        api.sg_set_threads(before)
