"""The state of a running search, from the program's log events."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Progress:
    """Where a search stands. ``objective`` and ``gap`` are None until there is a design."""

    seconds: float
    nodes: int
    open_nodes: int
    busy_workers: int
    workers: int
    bound: float
    objective: float | None
    gap: float | None
    remaining_worker_seconds: float | None


def progress_of(event: dict[str, Any]) -> Progress:
    # The log writes an infinite number as text.
    def number(name: str) -> float | None:
        return None if event[name] is None else float(event[name])

    return Progress(
        seconds=float(event["Seconds"]),
        nodes=event["Nodes"],
        open_nodes=event["OpenNodes"],
        busy_workers=event["BusyWorkers"],
        workers=event["Workers"],
        bound=float(event["Bound"]),
        objective=number("Objective"),
        gap=number("Gap"),
        remaining_worker_seconds=number("RemainingWorkerSeconds"),
    )
