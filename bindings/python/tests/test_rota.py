"""A rota's history, its reasons, and its way through a DataFrame."""

import io
import pickle
import random
from math import inf

import pandas as pd
import pytest

import fairchore
import oracle

SHIFTS = ["Mon early", "Mon late", "Tue early", "Keys"]
COSTS = pd.DataFrame([[1, 1, inf, inf], [inf, inf, 1, 1], [inf] * 4], ["Ann", "Bo", "Cy"], SHIFTS)
RULES = {"copies": [2, 1, 1, 1], "groups": ["Mon", "Mon", "Tue", None], "group_cap": 3}


def test_the_totals_stay_fair_across_weeks():
    days = dict(enumerate([1, 1, 1, 1, 2, 4, 4]))
    costs, weeks = dict.fromkeys("ABCDEF", days), []
    for _ in range(12):
        weeks.append(fairchore.solve(costs, history=weeks))
        totals = [sum(oracle.cost(days, week.bundles[agent]) for week in weeks) for agent in costs]
        assert weeks[-1].total_costs == totals and max(totals) - min(totals) <= 4
        assert weeks[-1].costs == [oracle.cost(days, bundle) for bundle in weeks[-1].bundles.values()]
    assert repr(weeks[-1]).split()[:4] == ["agent", "cost", "total", "load"]
    assert fairchore.check(costs, weeks[-1], history=[week.to_frame() for week in weeks[:-1]]).wef1
    assert fairchore.check(costs, weeks[0], history=[weeks[0]] * 3).justified_envy


@pytest.mark.parametrize("solver", [fairchore.solve, fairchore.makespan, fairchore.even_loads])
def test_a_newcomer_starts_at_the_mean(solver):
    costs = {key: {"day": 1, "night": 4} for key in ["Ann", "Bo", "New"]}
    past = {"Ann": {"night": 5}, "Bo": {"day": 7}, "Gone": ["attic"]}
    result = solver(costs, weights=[1, 2, 1], copies=0, history=past)
    assert (result.total_costs, result.newcomers) == ([20, 7, 9], ["New"])
    assert "others' mean: New" in repr(result)
    for idle in {"history": past, "newcomers": "zero"}, {"history": past | {"New": []}}:
        assert solver(costs, copies=0, **idle).total_costs == [20, 7, 0]
    with pytest.raises(fairchore.InputError, match="'attic'.* 0 copies"):
        solver(costs, history={"Ann": ["attic"]})


def test_comparisons_agree_with_the_definition():
    dice = random.Random(1)
    for _ in range(30):
        costs = oracle.random_costs(dice, 3, 5)
        weights = {agent: dice.randint(1, 3) for agent in costs}
        plan = {agent: {} for agent in costs}
        for chore in costs["a0"]:
            plan[dice.choice(list(costs))][chore] = 1
        report = fairchore.check(costs, plan, weights=weights)
        comparisons = report.explain()
        assert len(comparisons) == 6
        for it in comparisons:
            assert (it.trimmed, it.theirs) == oracle.envy(costs, weights, plan, it.agent, it.other) or (
                it.verdict == "justified"
            )
            assert (it.verdict in ("envy_free", "up_to_one")) == (it.trimmed <= it.theirs)
            assert (it.own - it.trimmed) * weights[it.agent] == costs[it.agent].get(it.dropped, 0)
        assert {it.agent for it in report.envious} == {
            it.agent for it in comparisons if it.trimmed > it.theirs
        }


def test_an_explanation_shows_as_a_table():
    costs = {"Ann": {"cook": 4, "shop": 5}, "Bo": {"cook": 9, "shop": 1}}
    result = fairchore.solve(costs, copies=[2, 1], pins={"Ann": {"cook": 2}})
    assert repr(result.explain()).splitlines()[1].split(None, 4) == (
        ["Ann", "8", "Bo", "5", "no envy without one cook, which leaves 4"]
    )
    assert list(pd.DataFrame(result.explain())["verdict"]) == ["up_to_one", "envy_free"]
    assert [len(fairchore.solve([[1] * 9] * 9).explain(closest=it)) for it in (None, False)] == [9, 72]
    assert fairchore.solve_goods([[9, 1], [9, 2]]).explain()[1].dropped == 0
    with pytest.raises(fairchore.InputError, match="pickle"):
        pickle.loads(pickle.dumps(result)).explain()


def test_a_failing_report_has_all_the_envious_and_a_whole_trade():
    report = fairchore.check([[5]] * 3, {0: {0: 50}, 1: {0: 77}, 2: {0: 2}}, copies=129)
    report = pickle.loads(pickle.dumps(report))
    assert [(it.agent, it.other, it.trimmed, it.theirs) for it in report.envious] == [
        (1, 2, 380, 10),
        (0, 2, 245, 10),
    ]
    assert repr(report).index("1 envies 2") < repr(report).index("0 envies 2")
    report = fairchore.check([[10, 15], [6, 12]], {0: [0, 0], 1: [1]}, copies=[2, 1])
    assert repr(report).endswith("  0 gives 0 (x2) to 1\n  1 gives 1 to 0")


@pytest.mark.parametrize("layout", ["matrix", "long", "grid"])
def test_a_frame_comes_back_even_through_a_file(layout):
    result = fairchore.solve(COSTS, **RULES)
    frame = result.to_frame(layout)
    for plan in frame, pd.read_csv(io.StringIO(frame.to_csv())):
        assert fairchore.check(COSTS, plan, **RULES).costs == [3, 2, 0]
        assert fairchore.solve(COSTS, history=plan, newcomers="zero", **RULES).total_costs == [6, 4, 0]
        assert fairchore.solve(COSTS, pins=plan, previous=plan, **RULES).bundles == result.bundles


def test_a_grid_has_days_across_and_can_be_edited():
    grid = fairchore.solve(COSTS, **RULES).to_frame("grid")
    assert grid.loc["Ann"].to_dict() == {"Mon": "2 × Mon early + Mon late", "Tue": None, "(other)": None}
    grid.loc["Ann"] = ["late + early + early", "off", ""]
    assert fairchore.check(COSTS, grid, **RULES).costs == [3, 2, 0]
    grid.loc["Bo", "Tue"] = "erly"
    with pytest.raises(fairchore.InputError, match="agent 'Bo' has chore 'erly', which is unknown"):
        fairchore.check(COSTS, grid, **RULES)
    with pytest.raises(fairchore.InputError, match="groups"):
        fairchore.solve(COSTS).to_frame("grid")
    numbered = fairchore.solve([[1, 2], [2, 1]], groups=[1, 0])
    assert fairchore.check([[1, 2], [2, 1]], numbered.to_frame("grid")).costs == [1, 1]


@pytest.mark.parametrize("layout", [None, "matrix", "long"])
def test_a_newcomer_keeps_the_mean_in_later_weeks(layout):
    plans = []
    for week in range(12):
        costs = {key: {"day": 1, "weekend": 4} for key in ["Ann", "Bo", "Cy"][: 2 + (week >= 8)]}
        result = fairchore.solve(costs, copies={"day": 5, "weekend": 2}, history=plans)
        plans.append(result.to_frame(layout) if layout else result)
        assert max(result.costs) <= 8
    assert result.newcomers == ["Cy"]


def test_stored_plans_lose_nothing_in_silence():
    costs = {key: {"Mon early": 1, "Mon late": 2} for key in ["Ann", "@bo"]}

    def totals(history):
        return fairchore.solve(costs, copies=0, history=history).total_costs

    log = pd.DataFrame({"agent": ["Ann"] * 3 + ["@bo"], "chore": ["Mon late"] * 4})
    assert totals(log.value_counts().reset_index()) == [6, 2]
    assert totals({"ann": {"Mon late": 9}, "'@bo": ["Mon late"]}) == [18, 2]
    assert totals(pd.DataFrame({"Mon": ["Early, Late", "off"]}, ["Ann", "@bo"])) == [3, 0]
    with pytest.raises(fairchore.InputError, match="nan"):
        totals({"Ann": ["Mon late"], float("nan"): ["Mon late"]})
    with pytest.raises(fairchore.InputError, match="'Notes'"):
        fairchore.solve(costs, previous=fairchore.solve(costs).to_frame().assign(Notes=["ill", None]))

    numbered = [[1, 2, 3, 1], [2, 1, 1, 3]]
    result = fairchore.solve(numbered, groups=[0, 0, 1, 1])
    saved = pd.read_csv(io.StringIO(result.to_frame("grid").to_csv()), index_col=0)
    assert fairchore.solve(numbered, copies=0, history=saved).total_costs == result.costs


def test_agents_who_waited_their_turn_were_not_absent():
    costs = {key: {"on call": 1} for key in ["Ann", "Bo", "Cy", "Dee"]}
    result = fairchore.solve(costs, copies=0, history=[{key: ["on call"]} for key in costs])
    assert (result.total_costs, result.newcomers) == ([1, 1, 1, 1], [])
