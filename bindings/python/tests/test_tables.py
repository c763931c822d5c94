"""Tables that hold no costs, and sparse ones."""

import random
from fractions import Fraction
from math import inf, nan

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import fairchore
import oracle

WHO = [[1, 0, 1], [0, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    "yes, no", [(1, 0), (True, False), (1.0, nan), ("x", nan), ("Yes", "no"), ("✓", None), (np.True_, pd.NA)]
)
def test_availability_in_any_spelling(yes, no):
    rows = [[yes if cell else no for cell in row] for row in WHO]
    for table in rows, pd.DataFrame(rows):
        result = fairchore.solve(table, values="availability")
        assert (result.bundles, result.costs) == ({0: {0: 1}, 1: {1: 1}, 2: {2: 1}}, [1, 1, 1])
        assert fairchore.check(table, result, values="availability").justified_wef1
        assert "available" in repr(result)


def test_doubtful_availability_is_refused_by_name():
    for cell, reason in ("maybe", "'maybe'"), (2, "is 2"), ("x", "yes or no"):
        with pytest.raises(fairchore.InputError, match=f"chore 'Tue' for agent 'Ann' .*{reason}"):
            fairchore.solve({"Ann": {"Mon": "yes", "Tue": cell}}, values="availability")
    with pytest.raises(fairchore.InputError, match='values="availability"'):
        fairchore.solve(np.array(WHO, dtype=bool))
    with pytest.raises(fairchore.InputError, match="values must be one of"):
        fairchore.solve(WHO, values="ticks")


@pytest.mark.parametrize(
    "scores",
    [
        [[0.9, 0.1, inf], [0.3, 0.7, 0.2]],
        [[5, 1, inf], [2, 4, 3]],
        np.array([[2**63 + 1, 1, 7], [2, 2**62, 3]], dtype=np.uint64),
        [[Fraction(1, 3), 10**30, inf], [2, 1, 3]],
    ],
)
def test_scores_are_reflected_exactly(scores):
    rows = scores.tolist() if isinstance(scores, np.ndarray) else scores
    finite = [Fraction(score) for row in rows for score in row if score != inf]
    costs = [[it if it == inf else max(finite) + min(finite) - Fraction(it) for it in row] for row in rows]
    for solver in fairchore.solve, fairchore.makespan, fairchore.even_loads:
        result, expected = solver(scores, values="scores", copies=2), solver(costs, copies=2)
        assert (result.bundles, result.costs) == (expected.bundles, expected.costs)


def test_bad_scores_are_named_and_goods_are_goods():
    with pytest.raises(fairchore.InputError, match="chore 1 for agent 0 is negative"):
        fairchore.solve(np.array([[1.5, -1.0]]), values="scores")
    values = [[90, 10], [10, 90]]
    assert fairchore.solve(values, values="goods").bundles == {0: {0: 1}, 1: {1: 1}}
    assert not fairchore.check(values, {0: [1], 1: [0]}, values="goods")
    with pytest.raises(fairchore.InputError, match="goods"):
        fairchore.makespan(values, values="goods")


def test_a_pair_that_is_left_out_is_forbidden():
    dice = random.Random(3)
    for _ in range(20):
        full = oracle.random_costs(dice, 4, 6, lambda: dice.choice([0, 1, 2, 5, inf, inf, inf]))
        full["a0"] = {chore: 9 for chore in full["a0"]}
        listed = {agent: {it: cost for it, cost in row.items() if cost != inf} for agent, row in full.items()}
        array = pd.DataFrame(full).T.to_numpy(dtype=float)
        matrix = sparse.coo_array((array[array < inf], np.nonzero(array < inf)), shape=array.shape)
        for table in listed, matrix, matrix.tocsr(), sparse.csc_matrix(matrix).astype(int):
            result = fairchore.solve(table)
            plan = {
                f"a{at}": {f"c{str(it)[-1]}": 1 for it in held}
                for at, held in enumerate(result.bundles.values())
            }
            assert result.costs == [oracle.cost(full[agent], plan[agent]) for agent in full]
            assert fairchore.check(full, plan).fpo


def test_faults_of_a_sparse_table_name_their_pair():
    with pytest.raises(fairchore.InputError, match="chore 'c' for agent 'Bo' is missing"):
        fairchore.solve({"Ann": {"a": 1}, "Bo": {"b": 1, "c": None}})
    for data, columns in ([1, 1, -1], [0, 1, 2]), ([1, 1, 1], [0, 2, 2]):
        with pytest.raises(fairchore.InputError) as refusal:
            fairchore.solve(sparse.coo_array((data, ([0, 1, 1], columns))))
        assert (refusal.value.agent, refusal.value.chore) == (1, 2)


def test_a_sparse_table_may_have_more_pairs_than_a_full_one():
    size = 40_000
    for diagonal in sparse.eye_array(size), {at: {at: 1} for at in range(size)}:
        assert fairchore.makespan(diagonal).bundles[size - 1] == {size - 1: 1}
