"""Calls from the library back into Python: progress, Ctrl-C, and exceptions that must cross C."""

from __future__ import annotations

import signal
import sys
import threading
import time
from types import FrameType
from typing import Any, Callable, NamedTuple, Optional, Union

from ._errors import InvalidError
from ._library import ffi, plain

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)
_SECONDS_BETWEEN_LINES = 0.5


class Progress(NamedTuple):
    """How far a call has come: the `stage` in a few words, the `fraction` that is done, from 0 to
    1, and the best `value` so far. `None` stands for unknown.
    """

    stage: str
    fraction: float | None
    value: float | None


ProgressOption = Union[bool, Callable[[Progress], Optional[bool]], None]


class _ProgressLine:
    """One line on standard error, rewritten in place."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
            share = "" if progress.fraction is None else f" {progress.fraction:.0%}"
            best = "" if progress.value is None else f", best {progress.value:.10g}"
            self.show(progress.stage + share + best)

    def show(self, text: str) -> None:
        if text or self._width:
            print(f"\r{text:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


class Callbacks:
    """Surrounds library calls that call back.

    An exception cannot pass through C. It is kept, the library is told to stop, and it is raised
    on leaving. Any exception that leaves gets `result` as its attribute, if that has been set.

    Python runs a signal's handler at the next line of Python, which here is the entry of a
    callback, before any `try`. So the handlers that commonly raise are wrapped meanwhile.
    """

    def __init__(self, progress: ProgressOption) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InvalidError(f"progress must be True or a function, not {progress!r}")
        self.result: Any = None
        self.exception: BaseException | None = None
        self._report = _ProgressLine() if progress is True else progress or None
        self._handlers: dict[int, Callable[[int, FrameType | None], Any]] = {}
        self._catching = False
        self._kept: list[Any] = []

    def __enter__(self) -> Callbacks:
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                handler = signal.getsignal(number)
                if callable(handler):
                    self._handlers[number] = handler
                    signal.signal(number, self._handle)
        return self

    def __exit__(self, _: object, raised: BaseException | None, __: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)
        self._kept.clear()
        if isinstance(self._report, _ProgressLine):
            self._report.show("")
        # Options that hold a callback must not hold the exception, whose frames hold them.
        kept, self.exception = self.exception, None
        if self.result is not None and (kept or raised):
            vars(kept or raised)["result"] = self.result
        if kept is not None:
            raise kept from None

    def _handle(self, number: int, frame: FrameType | None) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as exception:
            if self._catching:
                raise
            self.exception = self.exception or exception

    def wrap(self, kind: str, function: Callable[..., Any], stop: Any) -> Any:
        """A C function of this kind. Once there is an exception, it only returns `stop`."""

        def callback(*arguments: Any) -> Any:
            try:
                try:
                    self._catching = True
                    return function(*arguments) if self.exception is None else stop
                finally:
                    self._catching = False
            except BaseException as exception:
                self.exception = exception
                return stop

        self._kept.append(ffi.callback(kind, callback))
        return self._kept[-1]

    def progress(self) -> Any:
        """For the library's options; None if nobody listens, so that no call waits for the GIL."""
        if not self._report and not self._handlers:
            return None
        return self.wrap("sg_progress_fn", self._go_on, False)

    def _go_on(self, now: Any, _: object) -> bool:
        if not self._report:
            return True
        answer = self._report(Progress(plain(now.stage), plain(now.fraction), plain(now.value)))
        return answer is None or bool(answer)
