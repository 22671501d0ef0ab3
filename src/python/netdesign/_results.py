"""What the commands return."""

from __future__ import annotations

import html
import json
import os
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError, SolverError
from ._frames import Fields, frame_of, nested, snake_case, value_of

if TYPE_CHECKING:
    import pandas as pd

_ROUTE = ("commodity", "amount", "links")
_SCENARIO = ("name", "table", "failure", "failed_links")


class _Document:
    """A JSON file of the program. Each field is an attribute, in snake case; a list of objects is a DataFrame."""

    data: dict[str, Any]
    """The JSON as the program wrote it."""

    notes: list[str]
    """The notices about the tables, and what else the figures do not say."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def __getattr__(self, name: str) -> Any:
        for field, value in vars(self).get("data", {}).items():
            if snake_case(field) == name:
                is_table = isinstance(value, list) and value and isinstance(value[0], dict)
                return frame_of(value, ()) if is_table else value_of(field, value)
        raise AttributeError(f"this {type(self).__name__.lower()} has no {name!r}")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *map(snake_case, self.data)})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the JSON file that the command's ``--output`` would."""
        _replace(path, json.dumps(self.data, ensure_ascii=False, indent=1) + "\n")

    def _rows(self, field: str) -> list[Fields]:
        return self.data.get(field) or []


class Result(_Document):
    """The best design of a run, and the proof of how good it is. A table that does not apply is an empty DataFrame."""

    status: str
    """Why the run ended, such as "optimal", "infeasible" or "interrupted"."""

    objective: float | None
    """The cost of the design, or None without one."""

    bound: float
    """No design costs less."""

    gap: float | None
    """(objective - bound) / objective, or None without a design."""

    capacity_cost: float | None
    flow_cost: float | None
    seconds: float
    nodes: int

    def __init__(self, data: dict[str, Any], draw: Callable[[Result], str] | None = None) -> None:
        super().__init__(data)
        self._draw = draw
        self._page: str | None = None

    @cached_property
    def links(self) -> pd.DataFrame:
        """The links in use. ``modules`` maps the capacity of a module to the number to buy."""
        return frame_of(self._rows("links"), ("id", "from", "to", "modules", "capacity", "load"))

    @cached_property
    def modules(self) -> pd.DataFrame:
        """What to buy: a row for each link and size of module."""
        return frame_of(nested(self._rows("links"), "modules", "link", "id"), ("link", "capacity", "count"))

    @cached_property
    def routes(self) -> pd.DataFrame:
        """The paths with nothing failed. ``links`` is a list of ids."""
        return frame_of(self._rows("routes"), _ROUTE)

    @cached_property
    def unserved(self) -> pd.DataFrame:
        """The amounts that are left at their ``unmet_cost``."""
        return frame_of(self._rows("unserved"), ("commodity", "amount"))

    @cached_property
    def scenarios(self) -> pd.DataFrame:
        """A row for each demand table and failure. ``routes_in`` gives the paths."""
        return frame_of(self._rows("scenarios"), _SCENARIO, without=("routes",))

    @cached_property
    def periods(self) -> pd.DataFrame:
        """A row for each period, with its costs."""
        columns = ("name", "capacity_cost", "flow_cost")
        return frame_of(self._rows("periods"), columns, without=("links", "routes", "scenarios"))

    @cached_property
    def period_links(self) -> pd.DataFrame:
        """The links in each period, with the ``modules`` that are bought then."""
        return frame_of(self._by_period("links"), ("period", "id", "modules", "capacity", "load"))

    @cached_property
    def period_modules(self) -> pd.DataFrame:
        """What to buy when."""
        rows = [
            {"period": link["period"], **module}
            for link in self._by_period("links")
            for module in nested([link], "modules", "link", "id")
        ]
        return frame_of(rows, ("period", "link", "capacity", "count"))

    @cached_property
    def period_routes(self) -> pd.DataFrame:
        """The paths in each period, with nothing failed."""
        return frame_of(self._by_period("routes"), ("period", *_ROUTE))

    @cached_property
    def period_scenarios(self) -> pd.DataFrame:
        """The scenarios of each period."""
        return frame_of(self._by_period("scenarios"), ("period", *_SCENARIO), without=("routes",))

    @cached_property
    def history(self) -> pd.DataFrame:
        """Bound and objective over time."""
        return frame_of(self._rows("history"), ("seconds", "bound", "objective"))

    def routes_in(self, scenario: str, period: str | int | None = None) -> pd.DataFrame:
        """All paths in a scenario. The file lists only those of the commodities that move."""
        plan = self.data if period is None else _named("period", self._rows("periods"), str(period))
        scenarios = plan.get("scenarios") or [{"name": "intact", "table": 0, "failure": None}]
        chosen = _named("scenario", scenarios, scenario)
        intact = next(each for each in scenarios if each["table"] == chosen["table"] and each["failure"] is None)
        usual = intact.get("routes") or (plan["routes"] if intact is scenarios[0] else [])
        if chosen is intact:
            return frame_of(usual, _ROUTE)
        moved, failed = {route["commodity"] for route in chosen["routes"]}, set(chosen["failedLinks"])
        kept = [route for route in usual if route["commodity"] not in moved and failed.isdisjoint(route["links"])]
        return frame_of([*chosen["routes"], *kept], _ROUTE)

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """The self-contained HTML page of the result. It is also written to ``path``, if that is given."""
        if self._draw is None:
            raise InputError("a result from a file does not know its tables; use the command 'netdesign report'")
        if self._page is None:
            self._page = self._draw(self)
        if path is not None:
            _replace(path, self._page)
        return self._page

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, objective={self.objective}, bound={self.bound}, gap={self.gap})"

    # A frame keeps the page's style and scripts apart from the notebook's.
    def _repr_html_(self) -> str:
        try:
            page = html.escape(self.report())
        except (InputError, SolverError) as failure:
            return f"<pre>{html.escape(repr(self))}\nThere is no report: {html.escape(str(failure))}</pre>"
        style = "width:100%;height:860px;border:0"
        return f'<iframe title="netdesign report" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def _by_period(self, field: str) -> list[Fields]:
        return nested(self._rows("periods"), field, "period")


class Assessment(_Document):
    """What given capacities can carry. It is true if everything fits."""

    fits: bool
    headroom: float | None
    """The greatest factor on all demands that still fits in every scenario."""

    def __init__(self, data: dict[str, Any], summary: str) -> None:
        super().__init__(data)
        self._summary = summary.rstrip()

    @cached_property
    def scenarios(self) -> pd.DataFrame:
        """How much each scenario leaves unserved, and why."""
        columns = ("name", "unserved", "limiting_links", "reasons")
        return frame_of(self._rows("scenarios"), columns, without=("demands",))

    @cached_property
    def demands(self) -> pd.DataFrame:
        """The demands that a scenario does not serve in full."""
        columns = ("scenario", "commodity", "from", "to", "amount", "unserved")
        return frame_of(nested(self._rows("scenarios"), "demands", "scenario"), columns)

    def __bool__(self) -> bool:
        return self.fits

    def __repr__(self) -> str:
        return self._summary


@dataclass(frozen=True)
class Verification:
    """The outcome of a recheck. It is true if the result was accepted."""

    accepted: bool
    message: str

    def __bool__(self) -> bool:
        return self.accepted


def read_result(path: str | os.PathLike[str]) -> Result:
    """Opens a result that ``Result.save`` or the command wrote."""
    try:
        data = json.loads(Path(path).read_bytes())
    except (OSError, ValueError) as failure:
        raise InputError(f"cannot read {path} as a result: {failure}") from failure
    if not isinstance(data, dict) or data.get("format") != "netdesign-result":
        raise InputError(f"{path} is not a result of netdesign")
    if data.get("version") != 1:
        raise InputError(f"{path} has version {data.get('version')!r}, and this package reads version 1")
    return Result(data)


def _named(kind: str, rows: list[Fields], name: str) -> Fields:
    for row in rows:
        if row["name"] == name:
            return row
    raise InputError(f"the result has no {kind} {name!r}")


def _replace(path: str | os.PathLike[str], text: str) -> None:
    """Replaces a file as a whole, so that a full disk does not cost the plan that it held."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        target.write_text(text, encoding="utf-8")
        return
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("x", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
