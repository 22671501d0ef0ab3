"""The program's commands as functions."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, TypeAlias

from ._call import Call, fields_of, give_notices
from ._errors import InputError
from ._progress import Progress, progress_of
from ._results import Assessment, Result, Verification

if TYPE_CHECKING:
    import pandas as pd

    Table: TypeAlias = pd.DataFrame | str | os.PathLike[str]
    Demands: TypeAlias = Table | pd.Series[Any] | Sequence[Table] | Mapping[str, pd.DataFrame] | None
    Plan: TypeAlias = Result | str | os.PathLike[str]


def solve(
    links: Table,
    demands: Demands = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    quiet: bool = True,
    **options: object,
) -> Result:
    """Finds the cheapest design, with a proven lower bound.

    Ctrl-C, or a notebook's interrupt, ends the search and returns the best plan so far.

    Parameters
    ----------
    links
        The candidate links, or the path of a whole instance such as a workbook.
    demands
        Rows, supplies or a matrix. A list or a dict gives several tables that must each fit.
    progress
        Called twice a second and at the end. It may raise ``StopIteration`` to end the search.
    quiet
        False prints the program's progress and summary.
    options
        Any option of ``netdesign solve``, such as ``time_limit=60``, ``survive="links"`` or ``modules=frame``.

    Raises
    ------
    InputError
        If a table or an option cannot be used. An instance without a design is no error: see ``Result.status``.
    """
    quiet = quiet and not options.get("verbose")
    keywords = {"demands": demands, **options, "quiet": quiet, "stop_on_input": True}
    with contextlib.ExitStack() as files:
        log = None
        if progress is not None:
            # The program has one log file. It comes here, and is passed on to the caller's own.
            own_log: Any = keywords.get("log_file")
            log = files.enter_context(_open_log(own_log)) if own_log else None
            keywords = {"progress_every": 0.5, **keywords, "log_file": "/dev/stderr"}

        def on_line(line: str) -> bool:
            if progress is None or not line.startswith('{"@t"'):
                return False
            if log is not None:
                print(line, file=log, flush=True)
            event = json.loads(line)
            if event.get("Event") == "progress":
                progress(progress_of(event))
            return True

        call = Call.of(links, None, keywords)
        outcome = call.run("solve", writes=True, on_line=on_line, shows=not quiet)

    if quiet:
        give_notices(outcome, outcome.messages)
    else:
        sys.stdout.write(outcome.translate(outcome.printed))
    return call.result_of(outcome)


def assess(links: Table, demands: Demands | Result = None, result: Plan | None = None, **options: object) -> Assessment:
    """Keeps a result's purchases, and finds what they carry under other demands, growth or failures.

    The options that the result was made with apply unless others are given.
    """
    outcome = _call_on(links, demands, result, options).run("assess", writes=True)
    give_notices(outcome, outcome.messages)
    return Assessment(fields_of(outcome), outcome.translate(outcome.printed))


def verify(
    links: Table, demands: Demands | Result = None, result: Plan | None = None, **options: object
) -> Verification:
    """Rechecks a result's design and cost against the tables, with no solver involved."""
    call = _call_on(links, demands, result, options)
    if len(call.operands) < 2:
        raise InputError("verify needs a result")
    outcome = call.run("verify")

    # The last message is part of the verdict: the reason for a rejection, or else what was not checked.
    give_notices(outcome, outcome.messages[:-1])
    verdict = outcome.printed + "".join(outcome.messages[-1:])
    return Verification(outcome.code == 0, outcome.translate(verdict))


def export(links: Table, demands: Demands | Result = None, result: Plan | None = None, /, **options: object) -> None:
    """Writes the model or a result to the files that options name, such as ``mps=`` or ``workbook=``."""
    keywords = dict(options)
    plan: Any = keywords.pop("result", result)
    outcome = _call_on(links, keywords.pop("demands", demands), plan, keywords).run("export")
    give_notices(outcome, outcome.messages)
    sys.stdout.write(outcome.printed)


def _call_on(links: Table, demands: object, result: object, options: Mapping[str, object]) -> Call:
    # An instance that holds its own demands is followed directly by the result.
    if isinstance(demands, Result) and result is None:
        demands, result = None, demands
    return Call.of(links, result, {"demands": demands, **options})


def _open_log(path: str | os.PathLike[str]) -> TextIO:
    try:
        return Path(path).open("a", encoding="utf-8")
    except OSError as failure:
        raise InputError(f"cannot write {path}: {failure.strerror}") from failure
