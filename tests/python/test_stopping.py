"""A long search is followed and stopped, keeps its work, and leaves no process behind."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import netdesign

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Processes are looked up in /proc.")

# The limit only ends a test that fails.
LONG = {"workers": 1, "time_limit": 120}


@pytest.fixture
def hard(instances):
    return instances / "generated/m517d.dow"


def children(process):
    return [int(each) for each in Path(f"/proc/{process}/task/{process}/children").read_text().split()]


def is_running(process):
    try:
        return "(zombie)" not in Path(f"/proc/{process}/status").read_text()
    except OSError:
        return False


def test_an_interrupt_returns_the_best_plan_so_far(hard):
    seen = []

    def interrupt_once(progress):
        if progress.objective is not None:
            seen.append(progress)
            if len(seen) == 1:
                os.kill(os.getpid(), signal.SIGINT)

    result = netdesign.solve(hard, progress=interrupt_once, log_file="run.log", **LONG)

    assert result.status == "interrupted"
    assert seen[0].bound <= result.bound < result.objective <= seen[0].objective
    # The routing after the search may still lower the cost of flow.
    assert seen[-1].objective >= result.objective
    assert netdesign.verify(hard, result)
    assert children(os.getpid()) == []
    assert "incumbent" in {json.loads(line).get("Event") for line in Path("run.log").read_text().splitlines()}


def test_a_callback_can_end_the_search(hard):
    def stop(_):
        raise StopIteration

    assert netdesign.solve(hard, progress=stop, **LONG).status == "interrupted"


def test_a_callback_that_fails_does_not_cost_the_checkpoint(hard):
    with pytest.raises(ZeroDivisionError):
        netdesign.solve(hard, progress=lambda _: 1 / 0, checkpoint="run.checkpoint", **LONG)

    assert Path("run.checkpoint").stat().st_size > 0
    assert children(os.getpid()) == []


def test_the_search_ends_when_python_is_killed(hard, tmp_path):
    script = f"import netdesign; netdesign.solve({str(hard)!r}, progress=print, output='plan.json', **{LONG})"
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-uc", script], stdout=subprocess.PIPE, env=environment) as python:
        python.stdout.readline()
        [program] = children(python.pid)
        python.kill()

    while is_running(program):
        time.sleep(0.05)
    assert netdesign.read_result("plan.json").status == "interrupted"


def test_a_program_that_dies_is_an_error_and_not_an_earlier_result(hard, protected):
    protected.save("plan.json")

    def kill(_):
        os.kill(children(os.getpid())[0], signal.SIGKILL)

    with pytest.raises(netdesign.SolverError, match="exit code -9") as caught:
        netdesign.solve(hard, progress=kill, output="plan.json", **LONG)

    assert caught.value.result is None
