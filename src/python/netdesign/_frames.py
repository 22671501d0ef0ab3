"""Lists of JSON objects as DataFrames. Every field becomes a column, so a new field needs no change here."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

Fields = Mapping[str, Any]

# JSON has no infinity, so the program writes this in its place.
_INFINITY = 1e308

_COUNTS = ("count", "nodes", "table")


def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)


def value_of(name: str, value: Any) -> Any:
    """JSON writes 10.0 as 10, so every number but a count is made a float, and a column has one type in all results."""
    if name in _COUNTS or isinstance(value, bool) or not isinstance(value, (int, float)):
        return value
    return math.copysign(math.inf, value) if abs(value) >= _INFINITY else float(value)


def frame_of(rows: Iterable[Fields], columns: Sequence[str], without: Sequence[str] = ()) -> pd.DataFrame:
    """``columns`` come first, and are there even if no row is. ``without`` names fields with frames of their own."""
    import pandas as pd

    records = [
        {snake_case(name): _cell(name, value) for name, value in row.items() if name not in without} for row in rows
    ]
    names = dict.fromkeys([*columns, *(name for record in records for name in record)])
    return pd.DataFrame(records, columns=list(names))


def nested(parents: Iterable[Fields], field: str, label: str, key: str = "name") -> list[Fields]:
    """The objects in a field of each parent. ``label`` is a new field in them that holds the parent's ``key``."""
    return [{label: parent[key], **child} for parent in parents for child in parent.get(field) or []]


def _cell(name: str, value: Any) -> Any:
    if name != "modules":
        return list(value) if isinstance(value, list) else value_of(name, value)
    counts: Counter[float] = Counter()
    for module in value:
        counts[float(module["capacity"])] += module["count"]
    return dict(counts)
