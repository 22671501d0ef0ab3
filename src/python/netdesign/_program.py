"""Finds the netdesign program, and runs it so that it never outlives the call."""

from __future__ import annotations

import contextlib
import functools
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from ._errors import SolverError


def program() -> str:
    """The program in the package, unless the environment variable NETDESIGN_PROGRAM names another build."""
    own = Path(__file__).with_name("program") / ("netdesign.exe" if os.name == "nt" else "netdesign")
    path = Path(os.environ.get("NETDESIGN_PROGRAM") or own)
    if not path.is_file():
        raise SolverError(f"there is no program at {path}; install the wheel, or set NETDESIGN_PROGRAM to a build")
    return str(path.absolute())


def main() -> None:
    """The ``netdesign`` command. The program takes this process over where it can, so that signals reach it."""
    command = [program(), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    with subprocess.Popen(command) as process:
        while process.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):
                process.wait()
    sys.exit(process.returncode)


@functools.cache
def options_of(command: str) -> frozenset[str]:
    """The options that a command's help lists, such as ``--demands``."""
    _, text = run([command, "--help"], on_line=lambda _: None)
    return frozenset(re.findall(r"^ +(--[a-z-]+)", text, re.MULTILINE))


def run(
    arguments: Sequence[str], on_line: Callable[[str], None], *, folder: Path | None = None, keeps_work: bool = False
) -> tuple[int, str]:
    """Returns the exit code and the standard output. ``on_line`` is given each line of standard error as it comes.

    With ``keeps_work``, the program watches its standard input. An interrupt then asks it to stop, and the call ends
    as usual. An exception from ``on_line`` is raised only after the program has saved its work. A further interrupt
    ends it at once, as the first does without ``keeps_work``.
    """
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            [program(), *arguments], stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE, cwd=folder
        ) as process,
    ):
        try:
            _follow(process, on_line, keeps_work)
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        return process.returncode, output.read().decode(errors="replace")


def _follow(process: subprocess.Popen[bytes], on_line: Callable[[str], None], keeps_work: bool) -> None:
    try:
        _read_to_end(process, on_line)
    except KeyboardInterrupt:
        if not keeps_work:
            raise
        _ask_to_stop(process)
        _read_to_end(process, on_line)

        # A terminal's Ctrl-C reaches the program too, and ends it if it has only just started.
        if process.returncode < 0:
            raise
    except BaseException:
        if keeps_work:
            _ask_to_stop(process)
            _read_to_end(process, lambda _: None)
        raise


def _read_to_end(process: subprocess.Popen[bytes], on_line: Callable[[str], None]) -> None:
    assert process.stderr is not None
    for line in process.stderr:
        try:
            on_line(line.decode(errors="replace").rstrip("\r\n"))
        except StopIteration:
            _ask_to_stop(process)
    process.wait()


# Closing the pipe would not do, because a process that was forked meanwhile holds it open.
def _ask_to_stop(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    with contextlib.suppress(OSError):
        os.write(process.stdin.fileno(), b"\n")
