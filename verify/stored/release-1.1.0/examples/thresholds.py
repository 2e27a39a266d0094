#!/usr/bin/env python3
"""Ising thresholds from Python, through ctypes.

Usage: thresholds.py [MIXTURE...]. For a library outside the system's folders, name its folder in
LD_LIBRARY_PATH.
"""

import ctypes
import sys

library = ctypes.CDLL("libspinglass.so.1")


class Error(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1020)]


class Estimate(ctypes.Structure):
    _fields_ = [("value", ctypes.c_double), ("error", ctypes.c_double)]


# Structs only ever grow at the end, so it is enough to declare the fields up to the last one used.
class Options(ctypes.Structure):
    _fields_ = [("struct_size", ctypes.c_size_t), ("tolerance", ctypes.c_double)]


class Result(ctypes.Structure):
    _fields_ = [("converged", ctypes.c_bool), ("e_alg", Estimate), ("e_opt", Estimate)]


def thresholds(xi: str, tolerance: float = 1e-6) -> tuple[float, float]:
    """Returns e_alg and e_opt of a mixture such as "sk" or "x^2/2 + x^4"."""
    options = Options()
    library.sg_threshold_options_init(
        ctypes.byref(options), ctypes.c_size_t(ctypes.sizeof(options))
    )
    options.tolerance = tolerance

    mixture, result, error = ctypes.c_void_p(), ctypes.POINTER(Result)(), Error()
    try:
        if library.sg_mixture_parse(
            xi.encode(), ctypes.byref(mixture), ctypes.byref(error)
        ) or library.sg_threshold(
            mixture, ctypes.byref(options), ctypes.byref(result), ctypes.byref(error)
        ):
            raise ValueError(error.message.decode(errors="replace"))
        if not result.contents.converged:
            raise ValueError(f"the tolerance {tolerance} was not met")
        return result.contents.e_alg.value, result.contents.e_opt.value
    finally:
        library.sg_threshold_result_free(result)
        library.sg_mixture_free(mixture)


def main() -> None:
    for xi in sys.argv[1:] or ["sk", "3-spin"]:
        try:
            e_alg, e_opt = thresholds(xi)
        except ValueError as error:
            sys.exit(str(error))
        print(f"{xi}: e_alg = {e_alg:.6f}, e_opt = {e_opt:.6f}")


if __name__ == "__main__":
    main()
