"""What the package raises and warns of."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Hashable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class InputError(ValueError):
    """A table or an option cannot be used.

    Where the fault is in a DataFrame, ``table`` is its name, such as ``"links"``, and ``row`` and ``column`` are the
    labels for its ``loc``. Each is None if it does not apply.
    """

    def __init__(self, message: str, table: str | None = None, row: Hashable = None, column: Hashable = None) -> None:
        super().__init__(message)
        self.table, self.row, self.column = table, row, column


class SolverError(RuntimeError):
    """The program failed for another reason than its input. ``result`` holds the best plan, if one was saved."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class NetDesignWarning(UserWarning):
    """Something that may be a mistake, such as two sites with nearly the same name."""


class Notice(NetDesignWarning):
    """How a table was understood, such as which heading was taken for which column."""


def warn(message: str, category: type[NetDesignWarning]) -> None:
    """Blames the warning on the line that called the package, however deep inside it arises."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
