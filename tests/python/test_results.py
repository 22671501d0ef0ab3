"""What the commands return."""

import html
import json
import math
import pickle
import subprocess
from pathlib import Path

import pytest

import netdesign


@pytest.mark.filterwarnings("ignore::netdesign.Notice")
def test_a_call_on_files_agrees_with_the_installed_command(instances):
    links, demands = instances / "valley/links.csv", instances / "valley/demands.csv"
    command = ["netdesign", "solve", links, "--demands", demands, "--direction", "bidirected", "--output", "-"]

    result = netdesign.solve(links, demands, direction="bidirected", time_limit=60, output="plan.json")

    assert (result.status, result.objective, result.capacity_cost) == ("optimal", 24700, 24700)
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["objective"] == 24700
    assert netdesign.read_result("plan.json").modules.to_numpy().tolist() == [
        ["coast", 10, 2],
        ["railway", 10, 1],
        ["canal", 10, 2],
    ]


def test_a_result_has_its_links_routes_and_scenarios(protected):
    assert protected.objective == 12
    assert protected.links["modules"].tolist() == [{10: 2}] * 3
    assert protected.links["worst_load"].max() == 15
    assert protected.scenarios["failed_links"].tolist() == [[], ["ab"], ["ac"], ["cb"]]
    assert protected.routes_in("link ab")["links"].tolist() == [["ac", "cb"]]
    assert protected.routes_in("link cb")["links"].tolist() == [["ab"]]
    assert protected.routes_in("intact").equals(protected.routes)
    assert protected.periods.empty
    assert pickle.loads(pickle.dumps(protected)).links.equals(protected.links)


@pytest.mark.filterwarnings("ignore::netdesign.NetDesignWarning")
def test_an_instance_without_a_design_is_a_result_too(links, demands):
    result = netdesign.solve(links, demands, max_modules=0)

    assert (result.status, result.objective, result.bound, result.gap) == ("infeasible", None, math.inf, None)
    assert result.routes.columns.tolist() == ["commodity", "amount", "links"]
    assert result.routes.empty


@pytest.mark.filterwarnings("error::netdesign.NetDesignWarning")
def test_verify_accepts_a_result_and_rejects_it_for_more_demand(links, demands, protected):
    protected.save("plan.json")

    rejected = netdesign.verify(links, demands.assign(amount=16), "plan.json")
    accepted = netdesign.verify(links, demands, protected)

    assert accepted
    assert accepted.message.startswith("Accepted")
    assert not rejected
    assert rejected.message.startswith("Rejected")


def test_assess_says_what_does_not_fit(links, demands, protected):
    assessment = netdesign.assess(links, demands, protected, scale_demand=2)

    assert not assessment
    assert assessment.scenarios["unserved"].tolist() == pytest.approx([0, 10, 10, 10])
    assert assessment.demands["scenario"].tolist() == ["link ab", "link ac", "link cb"]


def test_a_result_starts_another_run_and_is_exported(links, demands, protected):
    again = netdesign.solve(links, demands, survive=["links"], start=protected, workers=1)
    netdesign.export(links, demands, again, links="buy.csv")

    assert again.history["objective"].dropna().iloc[0] == 12
    assert len(Path("buy.csv").read_text(encoding="utf-8-sig").splitlines()) == 4


def test_a_notebook_shows_the_report_of_the_tables_as_they_were_solved(links, demands):
    changing = links.assign(id=['"><b>', "ac", "cb"])
    result = netdesign.solve(changing, demands, time_limit=60, scale_demand=2)
    changing["module_cost"] = 99

    shown = result._repr_html_()

    assert shown.count("<") == 2
    assert html.unescape(shown.split('srcdoc="')[1].split('"')[0]) == result.report("plan.html")
    assert '<strong id="cost">3</strong>' in Path("plan.html").read_text(encoding="utf-8")


def test_periods_and_fields_that_the_package_does_not_name_become_frames_and_attributes():
    def route(link):
        return {"commodity": "k", "amount": 4, "links": [link], "length": 90, "role": "working"}

    def period(name, count):
        link = {"id": "ab", "modules": [{"capacity": 10, "count": count}], "capacity": 10 * count, "load": 4}
        scenarios = [
            {"name": "intact", "table": 0, "failure": None, "failedLinks": [], "routes": []},
            {
                "name": "cut",
                "table": 0,
                "failure": "cut",
                "failedLinks": ["ab"],
                "routes": [route(name)],
                "displaced": 1,
            },
        ]
        return {"name": name, "capacityCost": count, "links": [link], "routes": [route("ab")], "scenarios": scenarios}

    result = netdesign.Result({"periods": [period("2027", 1), period("2028", 2)], "discountRate": 0.08})

    assert result.discount_rate == 0.08
    assert result.periods[["name", "capacity_cost"]].to_numpy().tolist() == [["2027", 1], ["2028", 2]]
    assert result.period_modules.to_numpy().tolist() == [["2027", "ab", 10, 1], ["2028", "ab", 10, 2]]
    assert result.period_links["capacity"].tolist() == [10, 20]
    assert result.period_routes.iloc[1].tolist() == ["2028", "k", 4, ["ab"], 90, "working"]
    assert result.period_scenarios["displaced"].sum() == 2
    assert result.routes_in("cut", period=2028)["links"].tolist() == [["2028"]]


@pytest.mark.parametrize("text", ["", "[]", '{"format": "netdesign-result", "version": 2}'])
def test_another_file_is_not_read_as_a_result(text):
    Path("other.json").write_text(text)

    with pytest.raises(netdesign.InputError, match=r"other\.json"):
        netdesign.read_result("other.json")
