"""Models from files and from seeds."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import partial
from time import perf_counter
from typing import Any, Literal

from . import _foreign_files
from ._checks import real, some, whole
from ._convert import Converted, problem_number, sense_number
from ._errors import Error, FileError, InvalidError, UnsupportedError, warn
from ._library import (
    api,
    ffi,
    find,
    listed,
    make,
    plain,
    respelled,
    settings,
    to_dict,
    using_threads,
)
from ._mixture import parsed_mixture
from ._model import Model, Path, Problem
from ._record import Record


def _column_list(columns: str | Sequence[str | int] | None) -> str | None:
    if columns is None or isinstance(columns, str):
        return columns
    return ",".join('"' + str(name).replace('"', '""') + '"' for name in columns)


def _header_line(header: int | str | None) -> int | None:
    if header == "none":
        return int(ffi.cast("size_t", -1))  # SG_NO_HEADER
    return None if header is None else whole(header, 'header, a line from 1 or "none",', 1)


def read(
    path: Path,
    *,
    format: str | None = None,
    problem: Problem | None = None,
    index: int | None = None,
    maximize: bool = False,
    minimize: bool = False,
    columns: str | Sequence[str | int] | None = None,
    header: int | Literal["none"] | None = None,
    offset: float | None = None,
    scale: float | None = None,
) -> Model:
    """Reads a problem from the file `path`, which may be compressed.

    It reads every format of the command, and two more. "npz" is an archive of one matrix, and
    perhaps `h` and `offset`, or a matrix saved by `scipy.sparse.save_npz`; it needs `problem`.
    "bqm" is what dimod's `to_file` wrote of any of its models, and needs dimod.

    - `format` is detected unless it is given.
    - `problem` says what a matrix or a bare list of entries means.
    - `index` chooses one of several problems in the file, from 1.
    - `maximize` or `minimize` replaces the format's own sense.
    - For a table of edges, `columns` picks the two variables and the weight, by name or by number
      from 1. `header` is the line that names the columns, from 1, or "none".
    - The objective is `scale` times the sum of `offset` and the entries' own. Each replaces what a
      comment in the file states.

    The model also has its `file` and `format`. What the reader passed over or chose is in its
    `notes`, and is given as a `ResultWarning`.
    """
    began, sense = perf_counter(), sense_number(maximize, minimize)
    if scale == 0:
        raise InvalidError("scale=0 leaves no objective")
    if format in (None, "auto"):
        format = _foreign_files.detect(path)
    if format in _foreign_files.FORMATS:
        try:
            if index not in (None, 1):
                raise InvalidError(f"it holds one problem, so index cannot be {index}")
            if (columns, header, scale) != (None, None, None):
                raise UnsupportedError(f"a {format} file takes no columns, header or scale")
            arguments = _foreign_files.load(path, format, problem)
            if offset is not None:
                arguments["offset"] = offset
            if sense:
                arguments.update(maximize=maximize, minimize=minimize)
            model, notes = Model(**arguments, problem=problem), []
        except Error as error:
            raise type(error)(f"{os.fsdecode(path)}: {error}") from None
    else:
        options = make(
            "sg_read_options",
            format=find("format", format or "auto"),
            problem=None if problem is None else problem_number(problem),
            sense=sense,
            index=None if index is None else whole(index, "index", 1),
            columns=_column_list(columns),
            header=_header_line(header),
            has_offset=offset is not None,
            offset=offset,
            scale=scale,
        )
        try:
            handle = api.sg_instance_read(path, options)
        except InvalidError as error:
            if os.fsdecode(path) == "-" or os.access(path, os.R_OK):
                raise
            raise FileError(*error.args) from None
        model = Model(Converted(handle))
        format = plain(api.sg_format_describe(api.sg_instance_format(handle)).name)
        notes = respelled(api.sg_instance_notes(handle)).splitlines()
    vars(model).update(file=os.fsdecode(path), format=format, notes=notes)
    model.seconds = perf_counter() - began
    # A count of comments is no cause for a warning.
    warn(*(f"{os.fsdecode(path)}: {n}" for n in notes if not n.startswith("comment lines")))
    return model


def families() -> dict[str, Record]:
    """The standard families of problems that `generate` makes, by name.

    Each has a `summary`, says whether an optimum is `planted`, and lists its `parameters` with
    their `default_value` and their range from `least` to `most`.
    """
    return {
        plain(info.name): Record(
            **to_dict(info),
            parameters={
                plain(parameter.name): Record(**to_dict(parameter))
                for parameter in listed(api.sg_family_describe_parameter, k)
            },
        )
        for k, info in enumerate(listed(api.sg_family_describe))
    }


def new_instance(
    n: int,
    seed: int,
    room: Any,
    search: Any,
    /,
    *,
    model: str | None = None,
    xi: str | None = None,
    family: str | None = None,
    field: float = 0.0,
    distinct: bool = False,
    graph: Model | None = None,
    **parameters: float,
) -> Any:
    """A handle. It is lazy with `room`, an sg_lazy_options, which is sized for any `search`."""
    n, seed = whole(n, "n"), whole(seed, "seed")
    if family is not None:
        if model is not None or xi is not None or field or distinct or room:
            raise InvalidError("family cannot be combined with model, xi, field, distinct or lazy")
        given = (seed, len(parameters), settings(parameters))
        if graph is None:
            return api.sg_family_generate(family, n, *given)
        if not isinstance(graph, Model) or graph.variables != n:
            raise InvalidError("graph must be a Model, and n its number of variables")
        return api.sg_family_generate_on(family, graph._handle, *given)
    if graph is not None:
        raise InvalidError("graph needs a family")
    if parameters:
        raise TypeError(f"unexpected keyword {some(parameters)}; only a family has parameters")
    mixture, field = parsed_mixture(model, xi), real(field, "field")
    if distinct and room:
        raise InvalidError("distinct cannot be combined with lazy")
    if distinct:
        return api.sg_instance_generate_distinct(mixture, field, n, seed)
    if not room:
        return api.sg_instance_generate_in_field(mixture, field, n, seed)
    room.field = field
    if search:
        api.sg_lazy_options_for_solve(mixture, n, search, room)
    return api.sg_instance_lazy(mixture, n, seed, room)


def named(name: str | None, keywords: dict[str, Any]) -> dict[str, Any]:
    """The keywords, with a name that was given in first place as the model or the family."""
    if name is None:
        return keywords
    if any(keywords.get(key) is not None for key in ("model", "xi", "family")):
        raise InvalidError(f"{name!r} cannot be combined with model, xi or family")
    return {**keywords, "family" if name in families() else "model": name}


def _generated(
    n: int, seed: int, keywords: dict[str, Any], room: Any = None, search: Any = None
) -> Model:
    began, more = perf_counter(), dict[str, Any]()
    handle = new_instance(n, seed, room, search, **keywords)
    made = Model(Converted(handle, getattr(keywords.get("graph"), "labels", None)))
    made._regenerate = partial(_generated, n, seed, keywords)
    if room:
        size = api.sg_lazy_bytes(api.sg_instance_mixture(handle), n, room)
        more.update(lazy=True, _gradients=room.gradients, bytes=size)
    if family := api.sg_instance_family(handle):
        more.update(family=family, description=api.sg_instance_family_text(handle), seed=seed)
    vars(made).update(more, seconds=perf_counter() - began)
    return made


def generate(
    name: str | None = None,
    /,
    *,
    n: int | None = None,
    seed: int = 1,
    lazy: bool = False,
    gradients: int | None = None,
    energies: int | None = None,
    threads: int | None = None,
    **source: Any,
) -> Model:
    """Makes the random instance on `n` variables that a `seed` names.

    - A `model` such as "sk" or "3-spin", or a mixture `xi`, gives a random Hamiltonian, which is
      maximised. `field` adds that number times the sum of the spins, and `distinct` leaves out the
      terms that repeat an index.
    - A `family` is one of `families()`, with its parameters as further keywords. The family "loops"
      may take a `graph` in place of `n`.
    - A name in first place may be a model or a family.
    - A `lazy` Hamiltonian draws its couplings only where it is asked, so that `n` can be a million.
      It has room for so many `gradients`, and for the `energies` of so many more points: 100 of
      each by default.
    """
    if not lazy and (gradients, energies) != (None, None):
        raise InvalidError("gradients and energies need lazy=True")
    if (graph := source.get("graph")) is not None:
        source["graph"] = graph = graph if isinstance(graph, Model) else Model(graph)
        n = graph.variables if n is None else n
    if n is None:
        raise TypeError("generate() needs the size n")
    energies = 100 if energies is None else energies
    room = make("sg_lazy_options", gradients=gradients, energies=energies) if lazy else None
    with using_threads(threads):
        return _generated(whole(n, "n"), seed, named(name, source), room)


def is_random(instance: Any, keywords: dict[str, Any]) -> bool:
    if instance is None and "n" not in keywords:
        raise InvalidError('give a problem, or a random model such as model="sk", n=1000')
    missing = isinstance(instance, str) and "n" not in keywords and not os.path.exists(instance)
    if missing and (re.fullmatch(r"sk|\d+-spin", instance) or instance in families()):
        raise InvalidError(f"there is no file {instance!r}; for the random model, give its size n")
    return instance is None or (isinstance(instance, str) and "n" in keywords)


def load(instance: Any, seed: int, keywords: dict[str, Any], search: Any = None) -> Model:
    """The model that the first argument and the keywords of solve, evaluate or compare describe.

    A lazy one gets the room that the options `search` need.
    """
    if isinstance(instance, Model):
        if keywords:
            raise InvalidError(f"{', '.join(keywords)} cannot be given with a finished Model")
        return instance
    if not is_random(instance, keywords):
        if not isinstance(instance, (str, os.PathLike)):
            return Model(instance, **keywords)
        own = ("constraints", "bounds")
        if any(keywords.get(key) is not None for key in own):
            raise InvalidError("a file states its own constraints and bounds, as LP and OPB do")
        return read(instance, **{key: value for key, value in keywords.items() if key not in own})
    keywords = dict(named(instance, keywords))
    n, lazy = whole(keywords.pop("n"), "n"), keywords.pop("lazy", False)
    if lazy and search is None:
        raise UnsupportedError("a lazy model differs from run to run, so only solve takes lazy")
    return _generated(n, seed, keywords, make("sg_lazy_options") if lazy else None, search)
