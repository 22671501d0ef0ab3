"""Hands DataFrames to the program as CSV, and turns the places that it names back into their labels.

Nothing here knows what a column means: the program's readers decide that, as they do for a file.
"""

from __future__ import annotations

import csv
import numbers
import re
import sys
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    import pandas as pd


def is_frame(value: object) -> bool:
    """Whether this is a DataFrame or a Series. It cannot be one if pandas was never imported."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, (pandas.DataFrame, pandas.Series))


def text_of(value: Any) -> str:
    """A value with all its digits. A whole number has no ".0", since one gap turns a column of ids into floats."""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        if abs(float(value)) < 1e16 and float(value).is_integer():
            return str(int(float(value)))
        if isinstance(value, numbers.Rational):
            return str(float(value))
    return str(value)


@dataclass(frozen=True)
class Table:
    """A DataFrame as it was at the call. Its name is that of its file, and so of its scenarios."""

    name: str
    cells: list[list[str]]
    rows: list[Hashable]
    columns: list[Hashable]
    ambiguous: list[tuple[int, int]]
    """The rows and columns in ``cells`` of numbers such as 1.234, whose point a reader could take for thousands."""

    @staticmethod
    def of(name: str, table: pd.DataFrame | pd.Series[Any], may_be_matrix: bool) -> Table:
        import pandas as pd

        frame = table.to_frame() if isinstance(table, pd.Series) else table
        if frame.columns.nlevels > 1:
            raise InputError(f"{name}: the columns have several levels; give each column one name", name)
        leading = _index_columns(frame, may_be_matrix)
        columns = [*leading, *frame.items()]
        values = [list(column.array) for _, column in columns]
        cells = [[_cell_text(heading) for heading, _ in columns]]
        cells += [[_cell_text(value) for value in row] for row in zip(*values, strict=True)]
        ambiguous = [
            (row, column)
            for column, each in enumerate(values)
            for row, value in enumerate(each, start=1)
            if isinstance(value, numbers.Number) and _AMBIGUOUS.fullmatch(cells[row][column])
        ]
        return Table(name, cells, frame.index.tolist(), [heading for heading, _ in columns], ambiguous)

    def write(self, folder: Path, mark_is_given: bool) -> None:
        """Unless the program is told that the decimal mark is a point, 1.234 is written 1.2340, which shows it."""
        cells = self.cells
        if not mark_is_given:
            cells = [list(row) for row in cells]
            for row, column in self.ambiguous:
                cells[row][column] += "0"
        with (folder / self.name).open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(cells)

    def row_at(self, line: int) -> Hashable:
        return self.rows[line - 2] if 2 <= line < len(self.rows) + 2 else None

    def line_name(self, line: int) -> str:
        return "the headings" if line == 1 else f"row {self.row_at(line)!r}"


_AMBIGUOUS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


def _cell_text(value: Any) -> str:
    # A line break would shift the lines that messages name, and the program reads it as a space anyway.
    if isinstance(value, str):
        return value.replace("\r", " ").replace("\n", " ")
    if isinstance(value, (list, tuple, set, frozenset)):
        return "; ".join(_cell_text(each) for each in value)
    import pandas as pd

    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    return "" if pd.isna(value) is True else _cell_text(text_of(value))


def _index_columns(frame: pd.DataFrame, may_be_matrix: bool) -> list[tuple[Hashable, pd.Index[Any]]]:
    """The levels of the index that hold data: those with a name, and the sites of a matrix."""
    index = frame.index
    if may_be_matrix and _is_matrix(frame):
        corner = "/".join(str(name) for name in (index.name, frame.columns.name) if name is not None)
        return [(corner, index)]
    return [
        (name, index.get_level_values(level))
        for level, name in enumerate(index.names)
        if name is not None and name not in frame.columns
    ]


def _is_matrix(frame: pd.DataFrame) -> bool:
    """Whether the headings are numbers or recur in the index, or else names label a block of nothing but numbers."""
    from pandas.api.types import is_numeric_dtype

    if frame.index.nlevels > 1 or frame.empty or frame.index.name in frame.columns:
        return False
    if not any(isinstance(heading, str) for heading in frame.columns) or not set(frame.columns).isdisjoint(frame.index):
        return True
    return not is_numeric_dtype(frame.index) and all(map(is_numeric_dtype, frame.dtypes))


class Places:
    """Rewrites "/tmp/x/links, line 3, column 4 ('capacity')" as "links, row 1, column 'capacity'"."""

    # Quoted text comes from the user's cells, and is passed over.
    _PARTS = re.compile(
        r"(?<!\w)'[^']*'"
        r"|\bline (?P<line>\d+)(?:, column (?P<column>\d+)(?: \('.*?'\))?)?"
        r"|, column (?P<alone>\d+)(?: \('.*?'\))?"
    )

    def __init__(self, folder: Path, tables: Iterable[Table]) -> None:
        self._prefix = str(folder / "x")[:-1]
        self._tables = {table.name: table for table in tables}
        names = "|".join(re.escape(name) for name in sorted(self._tables, key=len, reverse=True)) or "(?!)"
        self._files = re.compile(rf"{re.escape(self._prefix)}({names})|(\S+(?=, line \d))")

    def error(self, message: str) -> InputError:
        """The program's refusal, with the first place in a DataFrame that it names."""
        found: list[tuple[str, Hashable, Hashable]] = []
        text = self._rewrite(message, found)
        place = next((each for each in found if each[1:] != (None, None)), found[0] if found else (None, None, None))
        return InputError(text, *place)

    def translate(self, message: str) -> str:
        return self._rewrite(message, [])

    # The lines that a message names belong to the file that it named last.
    def _rewrite(self, message: str, found: list[tuple[str, Hashable, Hashable]]) -> str:
        text, *rest = self._files.split(message)
        for name, other, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            text += other + after if name is None else name + self._relabel(self._tables[name], after, found)
        return text.replace(self._prefix, "")

    def _relabel(self, table: Table, text: str, found: list[tuple[str, Hashable, Hashable]]) -> str:
        def label(part: re.Match[str]) -> str:
            line, position = int(part["line"] or 0), int(part["column"] or part["alone"] or 0)
            if not line and not position:
                return part[0]
            column = table.columns[position - 1] if 0 < position <= len(table.columns) else None
            found.append((table.name, table.row_at(line), column))
            return (table.line_name(line) if line else "") + ("" if column is None else f", column {column!r}")

        found.append((table.name, None, None))
        return self._PARTS.sub(label, text)
