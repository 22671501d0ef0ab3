"""DataFrames reach the program whole, and its complaints name their rows and columns."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import netdesign


@pytest.mark.filterwarnings("ignore::netdesign.NetDesignWarning")
def test_names_and_every_digit_arrive_and_come_back():
    names = ["007", "NA", "1,5", "nan", 'the "hub"; east', "=1+1", "Łódź 東京", "1e5", "_x0041_", "None"]
    amounts = [0.1 + 0.2, 1.234, 1 / 3, 123456.789e-7, 2 / 7, 999.999, 1e-4, 12.0, np.nextafter(5, 6), 1234.567]
    links = pd.DataFrame({"id": names, "from": "hub", "to": names, "capacity": 2000, "module_cost": 1.001})
    demands = pd.DataFrame({"id": names, "from": "hub", "to": names, "amount": amounts})

    result = netdesign.solve(links, demands)

    assert result.links["id"].tolist() == result.links["to"].tolist() == names
    assert result.routes.to_dict("list") == {"commodity": names, "amount": amounts, "links": [[name] for name in names]}
    assert result.objective == pytest.approx(10.01, rel=1e-12)


def test_a_file_keeps_its_decimal_comma_beside_a_dataframe(demands):
    Path("-links.csv").write_text("from;to;direction;capacity;module_cost\nA;B;directed;0,5;1,250\n")

    assert netdesign.solve("-links.csv", demands.assign(amount=1.234)).objective == 3 * 1.25


def test_gaps_indices_and_other_types_are_read_as_pandas_shows_them():
    links = pd.DataFrame(
        {
            "from": [1.0, 2.0],
            "to": pd.array([2, 3], dtype="Int64"),
            "bidirectional": [True, False],
            "capacity": np.array([0.1, 0.1], dtype="float32"),
            "module_cost": pd.Categorical([5, 7]),
            "setup_cost": pd.array([None, 100], dtype="Float64"),
        },
        index=pd.Index(["x", "y"], name="id"),
    )
    demands = pd.DataFrame({"from": [2, 2, 2], "to": [1, 3, 3], "amount": [0.1, 0.1, 0.1]})

    with pytest.warns(netdesign.Notice, match="^links: reading 'bidirectional'"):
        result = netdesign.solve(links, demands.groupby(["from", "to"])["amount"].sum())

    assert result.objective == 5 + 2 * 7 + 100
    assert result.links[["id", "from", "capacity"]].to_numpy().tolist() == [["x", "1", 0.1], ["y", "2", 0.2]]


@pytest.mark.filterwarnings("ignore::netdesign.Notice")
@pytest.mark.parametrize("axes", [(None, None), ("from", "to"), ("to", "from")])
def test_a_matrix_has_its_origins_in_the_index_unless_its_axes_say_otherwise(links, axes):
    matrix = pd.DataFrame({"B": [15.0, None], "C": [None, 0]}, index=["A", "C"])
    matrix = (matrix.T if axes[0] == "to" else matrix).rename_axis(index=axes[0], columns=axes[1])

    assert netdesign.solve(links.assign(direction="directed"), matrix).objective == 2


@pytest.mark.filterwarnings("ignore::netdesign.Notice")
def test_further_tables_are_dataframes_too(links, demands):
    result = netdesign.solve(
        links.drop(columns=["capacity", "module_cost"]),
        {"day": demands, "night": demands.assign(amount=25)},
        modules=pd.DataFrame({"capacity": [10], "cost": [0], "cost_per_length": [1]}),
        sites=pd.DataFrame({"name": ["A", "B", "C"], "x": [0, 3, 0], "y": [0, 0, 4]}),
        failures=pd.DataFrame({"failure": ["duct"], "link": ["ab"]}),
    )

    assert result.objective == pytest.approx(3 * (4 + 5))
    assert result.scenarios["name"].tolist() == ["intact", "failure duct", "night: intact", "night: failure duct"]
    assert result.routes_in("night: failure duct").to_numpy().tolist() == [["k", 25, ["ac", "cb"], 9]]


def test_a_bad_cell_is_named_by_its_labels(links, demands):
    bad = links.assign(id=["two\nlines", "ac", "cb"], module_cost=[1, 2, "line 2"]).set_axis([30, 20, 10])
    bad = pd.concat([bad.iloc[:1], pd.DataFrame(index=[99]), bad.iloc[1:]])

    with pytest.raises(netdesign.InputError, match=r"^links, row 10, column 'module_cost': .*'line 2'") as caught:
        netdesign.solve(bad, demands)

    assert isinstance(caught.value, ValueError)
    assert (caught.value.table, caught.value.row, caught.value.column) == ("links", 10, "module_cost")


def test_a_bad_cell_of_a_further_table_or_a_matrix_is_named(links, demands):
    with pytest.raises(netdesign.InputError, match=r"^demands 2, row 'k', column 'to': .*'Z'"):
        netdesign.solve(links, [demands, demands.assign(to="Z").set_index("id")])
    with pytest.raises(netdesign.InputError, match=r"^demands, row 'B', column 'A': "):
        netdesign.solve(links, pd.DataFrame([[0, 1], [-1, 0]], index=["A", "B"], columns=["A", "B"]))


def test_both_rows_of_a_contradiction_are_named(links, demands):
    with pytest.raises(netdesign.InputError, match=r"^links, row 1, column 'to': .* on row 0"):
        netdesign.solve(links.assign(id="same"), demands)


def test_a_file_keeps_its_lines(links):
    Path("demands").write_text("from,to,amount\nA,B,much\n")

    with pytest.raises(netdesign.InputError, match=r"^demands, line 2, column 3") as caught:
        netdesign.solve(links, "demands")

    assert caught.value.table is None


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"time_limt": 3}, "solve has no option 'time_limt'"),
        ({"gap": -1}, "--gap"),
        ({"modules": {"capacity": [10]}}, "modules must be a DataFrame or a path"),
        ({"demands": {"../up": pd.DataFrame()}}, "cannot name a table"),
        ({"demands": {"links": pd.DataFrame()}}, "the same name"),
        ({"demands": pd.DataFrame()}, "^demands"),
    ],
)
def test_a_bad_option_is_refused_by_name(links, demands, options, complaint):
    with pytest.raises(netdesign.InputError, match=complaint):
        netdesign.solve(links, **{"demands": demands, **options})


def test_notices_are_warnings_of_the_callers_line_and_stay_in_the_notes(links, demands):
    slip = links.assign(**{"from": ["A", "A", "Cologne"], "to": ["B", "Colonge", "B"]}, colour="red")

    with pytest.warns(netdesign.NetDesignWarning) as caught:
        result = netdesign.solve(slip.rename(columns={"from": "Start"}), demands, column={"links.from": "Start"})

    told = {warning.category: str(warning.message) for warning in caught}
    assert "Colonge" in told[netdesign.NetDesignWarning]
    assert "colour" in told[netdesign.Notice]
    assert {warning.filename for warning in caught} == {__file__}
    assert all(any(message in note for note in result.notes) for message in told.values())
    assert not any("netdesign-" in note for note in result.notes)
