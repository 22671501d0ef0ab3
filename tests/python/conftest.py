from pathlib import Path

import pandas as pd
import pytest

import netdesign


@pytest.fixture(scope="session")
def instances():
    return next(folder / "instances" for folder in Path(__file__).parents if (folder / "instances").is_dir())


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def links():
    """A triangle. With modules of 10, a demand of 15 from A to B costs 2 directly, and 10 more by way of C."""
    return pd.DataFrame(
        {
            "id": ["ab", "ac", "cb"],
            "from": ["A", "A", "C"],
            "to": ["B", "C", "B"],
            "direction": "bidirected",
            "capacity": 10,
            "module_cost": [1, 2, 3],
        }
    )


@pytest.fixture(scope="session")
def demands():
    return pd.DataFrame({"id": ["k"], "from": ["A"], "to": ["B"], "amount": [15]})


@pytest.fixture(scope="session")
def protected(links, demands):
    return netdesign.solve(links, demands, survive="links", workers=1)
