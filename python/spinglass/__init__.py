"""Algorithmic thresholds and solvers for spin glasses, QUBO and max-cut.

Keywords are the flags of the command `spinglass`, with `_` for `-`, and the fields of a result are
its JSON keys. With the same seed and `steps`, Python and the command give the same bits.

Two keywords mean the same wherever they stand:

- `threads` is the number of threads to use. The default is every core, or `OMP_NUM_THREADS`.
- `progress=True` shows a line on standard error. A function in its place gets a `Progress` now and
  then, and may return `False` to stop. Ctrl-C stops too, with `KeyboardInterrupt`.

Every call releases the GIL, and threads may share a model. Results and models can be pickled, but
for lazy models. Workers of `multiprocessing` may be forked before or after the parent has solved;
give each `threads=1`.
"""

from ._arrays import Phi, iamp, phi, spherical_flow, state_evolution
from ._callbacks import Progress
from ._compare import compare
from ._comparison import Comparison
from ._errors import (
    CancelledError,
    Error,
    FileError,
    InvalidError,
    NotConvergedError,
    ResultWarning,
    TooLargeError,
    UnsupportedError,
)
from ._evaluate import Evaluation, evaluate
from ._library import api as _api
from ._model import Model
from ._record import Record
from ._sample import Samples, sample
from ._solve import Result, Solver, methods, solve
from ._sources import families, generate, read
from ._threshold import StepFunction, Sweep, Threshold, check, threshold

__version__: str = _api.sg_version()

__all__ = [
    "CancelledError",
    "Comparison",
    "Error",
    "Evaluation",
    "FileError",
    "InvalidError",
    "Model",
    "NotConvergedError",
    "Phi",
    "Progress",
    "Record",
    "Result",
    "ResultWarning",
    "Samples",
    "Solver",
    "StepFunction",
    "Sweep",
    "Threshold",
    "TooLargeError",
    "UnsupportedError",
    "check",
    "compare",
    "evaluate",
    "families",
    "generate",
    "iamp",
    "methods",
    "phi",
    "read",
    "sample",
    "solve",
    "spherical_flow",
    "state_evolution",
    "threshold",
]
