"""One exception for each status of the library. Each is also the built-in one that fits."""


class Error(Exception):
    """The base of all that the library refuses or fails at.

    Its message is the library's, with keywords in place of flags. Each subclass is also the
    `ValueError`, `MemoryError`, `OSError` or `RuntimeError` that fits. If only saving a result
    failed, the exception has that as its `result`.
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
