"""Files that only Python's own packages read: NumPy's archives and dimod's models."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import zipfile
import zlib
from typing import IO, Any, Callable

import numpy as np

from ._checks import reals, some
from ._errors import Error, InvalidError, UnsupportedError
from ._model import Path

FORMATS = ("npz", "bqm")

_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (OSError, EOFError, lzma.LZMAError, zlib.error, zipfile.BadZipFile)


def _open(path: Path) -> IO[bytes]:
    with open(path, "rb") as file:
        start = file.read(8)
    opener = next((_OPENERS[magic] for magic in _OPENERS if start.startswith(magic)), open)
    opened: IO[bytes] = opener(path, "rb")
    return opened


def detect(path: Path) -> str | None:
    """One of FORMATS, or None to leave the file, and any error, to the library."""
    if not os.path.isfile(path):  # a pipe can be read only once
        return None
    try:
        with _open(path) as file:
            start = file.read(300)
    except _DAMAGE:
        return None
    if start.startswith(b"PK\x03\x04") and b".npy" in start:
        return "npz"
    return "bqm" if start.startswith(b"DIMOD") else None


def _read_archive(content: bytes, problem: str | None) -> dict[str, Any]:
    with np.load(io.BytesIO(content)) as archive:
        arrays = dict(archive)
    if {"format", "shape", "data"} <= arrays.keys():
        import scipy.sparse

        return {"data": scipy.sparse.load_npz(io.BytesIO(content))}
    matrices = [name for name in arrays if arrays[name].ndim == 2]
    if len(matrices) != 1 or arrays.keys() - {*matrices, "h", "offset"}:
        raise InvalidError(
            f"an archive must hold one matrix, and at most 'h' and 'offset', not {some(arrays)}"
        )
    matrix = reals(arrays[matrices[0]], matrices[0])
    if "h" in arrays:
        if problem == "maxcut" and np.any(arrays["h"]):
            raise InvalidError("a max-cut problem has no place for the fields 'h'")
        if arrays["h"].shape * 2 != matrix.shape:
            raise InvalidError("'h' must have one entry for each row of a square matrix")
        matrix = matrix + np.diag(reals(arrays["h"], "h"))
    return {"data": matrix, "offset": reals(arrays.get("offset", 0), "offset").item()}


def _read_dimod(content: bytes) -> dict[str, Any]:
    from dimod.serialization import fileview

    return {"data": fileview.load(io.BytesIO(content))}


def load(path: Path, format: str, problem: str | None) -> dict[str, Any]:
    """The arguments of Model."""
    try:
        with _open(path) as file:
            content = file.read()
        return _read_archive(content, problem) if format == "npz" else _read_dimod(content)
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0]
        raise UnsupportedError(f"reading it needs a package: pip install {package}") from None
    except (Error, MemoryError):
        raise
    except Exception as error:
        raise InvalidError(f"it cannot be read as {format}: {error}") from error
