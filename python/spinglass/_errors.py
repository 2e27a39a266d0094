"""One exception for each status of the library. Each is also the built-in one that fits."""

import sys
import warnings


class Error(Exception):
    """The base of all that the library refuses or fails at.

    Its message is the library's, with keywords in place of flags. Each subclass is also the
    `ValueError`, `MemoryError`, `OSError` or `RuntimeError` that fits. If `solve`, `sample` or
    `compare` fails only at saving, the exception has what was found as its `result`.
    """


class InvalidError(Error, ValueError):
    """A bad argument or input file."""


class UnsupportedError(Error, ValueError):
    """A combination that the library does not cover."""


class TooLargeError(Error, MemoryError):
    """Past a stated limit or the machine's memory."""


class FileError(Error, OSError):
    """Reading or writing failed."""


class NotConvergedError(Error, RuntimeError):
    """A numerical method gave up, or the time ran out before anything was searched."""


class CancelledError(Error):
    """The progress function asked to stop before there was a result."""


class ResultWarning(UserWarning):
    """A result falls short of what was asked, or a reader passed over part of a file."""


for _exception in (Error, ResultWarning, *Error.__subclasses__()):
    _exception.__module__ = "spinglass"  # as tracebacks should name it


def warn(*messages: str) -> None:
    """Gives each as a ResultWarning, at the line outside the package that made the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, ResultWarning, stacklevel=level)
