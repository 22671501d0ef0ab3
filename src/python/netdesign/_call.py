"""One call of the program: keywords become its command line, and what it says becomes warnings and errors."""

from __future__ import annotations

import datetime
import json
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import _program
from ._errors import InputError, NetDesignWarning, Notice, SolverError, warn
from ._results import Result
from ._tables import Places, Table, is_frame, text_of

BAD_INPUT = 2
ANSWERS = (0, 3, 4)
"""The exit codes of a command that did its work: yes, no, and stopped without a design."""

Value = str | Table | Result | None
"""What follows an option on the command line. A table or a result is saved to a file first, and a flag has None."""


@dataclass(frozen=True)
class Outcome:
    """How a call ended. ``document`` is the file that its ``--output`` names, if it wrote that."""

    code: int
    printed: str
    messages: list[str]
    document: str | None
    translate: Callable[[str], str]


@dataclass(frozen=True)
class Call:
    """The arguments of a call. They hold copies of the DataFrames, so a report can be drawn from them later."""

    operands: list[Value]
    options: list[tuple[str, Value]]
    folder: Path = field(default_factory=Path.cwd)

    @staticmethod
    def of(links: object, result: object, keywords: Mapping[str, object]) -> Call:
        operands = [_operand("links", links)] + ([] if result is None else [_operand("result", result)])
        options = [
            ("--" + keyword.replace("_", "-"), value)
            for keyword, given in keywords.items()
            for value in _values(keyword, given)
        ]
        return Call(operands, options)

    def value_of(self, option: str) -> Value:
        return next((value for name, value in self.options if name == option), None)

    def report(self, result: Result) -> str:
        """The page of a result of this call. The options of the search are left out, and its notices not repeated."""
        known = _program.options_of("report") - {"--output"}
        options = [option for option in self.options if option[0] in known]
        call = replace(self, operands=[self.operands[0], result], options=options)
        return call.run("report", writes=True, on_line=lambda _: True).document or ""

    def run(
        self,
        command: str,
        *,
        writes: bool = False,
        on_line: Callable[[str], bool] = lambda _: False,
        shows: bool = False,
    ) -> Outcome:
        """Runs a command, and raises unless it gave an answer.

        With ``writes``, its ``--output`` is read. ``on_line`` sees each line of standard error first, and returns
        whether it has dealt with it. With ``shows``, lines that are not warnings are printed as they come.
        """
        with tempfile.TemporaryDirectory(prefix="netdesign-") as scratch:
            arguments, places = self._save(Path(scratch, "tables"))
            chosen = self.value_of("--output")
            output = self.folder / chosen if isinstance(chosen, str) else Path(scratch, "output")
            if chosen == "-":
                raise InputError("output must name a file; the call returns what it would print")
            if writes and chosen is None:
                arguments += ["--output", str(output)]

            messages: list[str] = []

            def read(line: str) -> None:
                if on_line(line):
                    return
                if line.lower().startswith("warning: "):
                    warn(places.translate(line[len("warning: ") :]), NetDesignWarning)
                    return
                messages.append(line)
                if shows:
                    print(places.translate(line), file=sys.stderr, flush=True)

            keeps_work = ("--stop-on-input", None) in self.options
            code, printed = _program.run([command, *arguments], read, folder=self.folder, keeps_work=keeps_work)

            # After a failure, a file that the caller named may be an earlier run's.
            is_written = writes and (code in ANSWERS or chosen is None) and output.is_file()
            document = output.read_text(encoding="utf-8") if is_written else None

        outcome = Outcome(code, printed, messages, document, places.translate)
        if code == BAD_INPUT:
            raise places.error(_complaint(command, messages))
        if code not in ANSWERS:
            saved = self.result_of(outcome) if command == "solve" and document else None
            told = places.translate("\n".join(messages))
            raise SolverError(f"netdesign {command} ended with exit code {code}\n{told}".strip(), saved)
        return outcome

    def result_of(self, outcome: Outcome) -> Result:
        return Result(fields_of(outcome), self.report)

    def _save(self, folder: Path) -> tuple[list[str], Places]:
        """Writes the tables and results to files, and returns the command line that names them."""
        folder.mkdir()
        values = [*self.operands, *(value for _, value in self.options)]
        tables = [value for value in values if isinstance(value, Table)]
        if len({table.name.casefold() for table in tables}) < len(tables):
            raise InputError(f"two tables have the same name: {[table.name for table in tables]}")

        # A decimal mark holds for all tables of a call, so it is given only if none of them is the caller's own file.
        files = [self.operands[0], *(value for name, value in self.options if name in _TABLE_OPTIONS)]
        gives_mark = all(isinstance(each, Table) for each in files) and self.value_of("--decimal-mark") is None

        def word(name: str, value: Value) -> list[str]:
            if isinstance(value, Table):
                value.write(folder, gives_mark)
                return [str(folder / value.name)]
            if isinstance(value, Result):
                value.save(folder / f"{name}.json")
                return [str(folder / f"{name}.json")]
            return [] if value is None else [value]

        words = [each for value in self.operands for each in word("result", value)]
        words += [each for name, value in self.options for each in (name, *word(name.lstrip("-"), value))]
        return words + (["--decimal-mark", "point"] if gives_mark else []), Places(folder, tables)


_TABLE_OPTIONS = ("--demands", "--modules", "--sites", "--failures", "--link-demands", "--periods")


def fields_of(outcome: Outcome) -> dict[str, Any]:
    """The JSON that a call wrote, with notes that name the rows of DataFrames and not the lines of their files."""
    if outcome.document is None:
        raise SolverError("the program wrote no answer")
    fields: dict[str, Any] = json.loads(outcome.document)
    return {**fields, "notes": [outcome.translate(note) for note in fields.get("notes", [])]}


def give_notices(outcome: Outcome, lines: list[str]) -> None:
    for line in filter(None, lines):
        warn(outcome.translate(line), Notice)


def _complaint(command: str, messages: list[str]) -> str:
    complaints = [line.removeprefix("netdesign: ") for line in messages if line.startswith("netdesign: ")]
    for complaint in complaints:
        if unknown := re.match(r"Unrecognized command or argument '--([\w-]+)'", complaint):
            return f"{command} has no option {unknown[1].replace('-', '_')!r}; 'netdesign {command} --help' lists them"
    return "\n".join(complaints or messages)


def _operand(name: str, given: Any) -> Value:
    if isinstance(given, (str, os.PathLike)):
        path = os.fsdecode(given)
        return f"./{path}" if path.startswith("-") else path
    if name == "links" and is_frame(given):
        return Table.of(name, given, may_be_matrix=False)
    if name == "result" and isinstance(given, Result):
        return given
    expected = "a DataFrame" if name == "links" else "a Result"
    raise InputError(f"{name} must be {expected} or a path, not a {type(given).__name__}")


def _values(keyword: str, given: Any, name: str | None = None) -> Iterator[Value]:
    """One value for each time that the option is to be given. ``name`` is what a DataFrame among them is called."""
    is_table = "--" + keyword.replace("_", "-") in _TABLE_OPTIONS
    if given is None or given is False:
        return
    if is_frame(given):
        yield Table.of(name or keyword, given, may_be_matrix=keyword == "demands")
    elif isinstance(given, (str, os.PathLike)):
        yield os.fsdecode(given)
    elif isinstance(given, Mapping) and all(map(is_frame, given.values())):
        for key, table in given.items():
            yield from _values(keyword, table, _file_name(text_of(key)))
    elif isinstance(given, (list, tuple, set, frozenset)):
        for number, each in enumerate(given, start=1):
            yield from _values(keyword, each, f"{keyword} {number}")
    elif is_table:
        raise InputError(f"{keyword} must be a DataFrame or a path, not a {type(given).__name__}", keyword)
    elif isinstance(given, Mapping):
        yield from (f"{key}={text_of(value)}" for key, value in given.items())
    elif given is True:
        yield None
    elif isinstance(given, Result):
        yield given
    else:
        yield text_of(given.total_seconds() if isinstance(given, datetime.timedelta) else given)


def _file_name(name: str) -> str:
    if not re.fullmatch(r'[^\0-\x1f/\\:*?"<>|]{1,80}', name) or not name.strip(". "):
        raise InputError(f"{name!r} cannot name a table, because it cannot name a file")
    return name
