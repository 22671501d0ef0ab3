"""Exact multicommodity network design: what capacity to buy, how to route on it, and a proof of how good that is.

The package runs the ``netdesign`` program that it holds. Tables are DataFrames or paths, and every option of the
program is a keyword with underscores. pandas is imported only when a DataFrame is asked for, so that the command and
calls on files start quickly.
"""

from ._commands import assess, export, solve, verify
from ._errors import InputError, NetDesignWarning, Notice, SolverError
from ._progress import Progress
from ._results import Assessment, Result, Verification, read_result

__all__ = [
    "Assessment",
    "InputError",
    "NetDesignWarning",
    "Notice",
    "Progress",
    "Result",
    "SolverError",
    "Verification",
    "assess",
    "export",
    "read_result",
    "solve",
    "verify",
]
