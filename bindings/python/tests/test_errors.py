"""Bad input is a ValueError that names its place in the caller's labels."""

import pickle
import random
import re
import subprocess
import sys
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import numpy as np
import pandas as pd
import pytest

import fairchore

COSTS = {"Ann": {"cook": 1, "shop": 2}, "Bo": {"cook": 3, "shop": inf}}

BAD_NUMBERS = [
    (nan, "is NaN"),
    (np.float32(nan), "is NaN"),
    (Decimal("NaN"), "is NaN"),
    (Decimal("sNaN"), "is NaN"),
    (-1, "is negative"),
    (-inf, "is negative"),
    (Fraction(-1, 3), "is negative"),
    (None, "is missing"),
    (pd.NA, "is missing"),
    (np.ma.masked, "is missing"),
    (True, "is True, not a number"),
    (np.False_, "is False, not a number"),
    ("3", "is '3', not a real number"),
    (1j, "not a real number"),
    ([1], "not a real number"),
    (np.array([1]), "not a real number"),
    (timedelta(1), "not a real number"),
    (np.timedelta64(1, "ns"), "not a real number"),
    pytest.param(10**5000, "exceeds the limit of 4096 bits|is not below 2", id="huge"),
    (Decimal("1e-999999999"), "exceeds the limit of 4096 bits"),
]


def refusal(pattern, call, *arguments, **keywords):
    with pytest.raises(fairchore.InputError, match=pattern) as caught:
        call(*arguments, **keywords)
    assert isinstance(caught.value, ValueError)
    return caught.value


@pytest.mark.parametrize(("value", "flaw"), BAD_NUMBERS)
def test_a_bad_number_is_named(value, flaw):
    costs = {**COSTS, "Bo": {"cook": value, "shop": 1}}
    error = refusal(f"^the cost of chore 'cook' for agent 'Bo' .*({flaw})", fairchore.solve, costs)
    assert (error.agent, error.chore) == ("Bo", "cook")
    error = refusal(f"^the weight of agent 'Bo' .*({flaw})", fairchore.solve, COSTS, weights=[1, value])
    assert (error.agent, error.chore) == ("Bo", None)
    error = refusal(f"^copies for chore 'shop' .*({flaw})", fairchore.solve, COSTS, copies=[1, value])
    assert (error.agent, error.chore) == (None, "shop")


@pytest.mark.parametrize(
    ("costs", "flaw"),
    [
        (np.array([[1, 2, 3], [4, 5, -6]], np.int8), "is negative"),
        (np.array([[1, 2, 3], [4, 5, -1]], np.int64, order="F"), "is negative"),
        (np.array([[1, 2, 3], [4, 5, nan]]), "is NaN; a forbidden pair is inf"),
        (np.array([[1, 2, 3], [4, 5, nan]], np.longdouble), "is NaN; a forbidden pair is inf"),
        (np.ma.masked_equal([[1, 2, 3], [4, 5, 6]], 6), "is missing; a forbidden pair is inf"),
        (list(np.ma.masked_equal([[1, 2, 3], [4, 5, 6]], 6)), "is missing"),
        (pd.DataFrame([[1, 2, 3], [4, 5, None]], dtype="Int64"), "is missing"),
        (pd.DataFrame([[1, 2, 3], [4, 5, "x"]]), "is 'x'"),
    ],
)
def test_a_bad_entry_of_an_array_is_named(costs, flaw):
    refusal(f"^the cost of chore 2 for agent 1 {flaw}", fairchore.solve, costs)


def test_a_bad_entry_of_a_large_table_is_named():
    costs = np.ones((100, 100))
    costs[70, 30] = nan
    refusal("^the cost of chore 30 for agent 70 is NaN", fairchore.solve, costs)


@pytest.mark.parametrize("dtype", ["?", "D", "U1", "S1", "m8[ns]", "M8[ns]", "i4,i4"])
def test_an_array_of_other_things_is_refused(dtype):
    refusal("chore 0 for agent 0 is .* number", fairchore.solve, np.zeros((2, 2), dtype))


@pytest.mark.parametrize("bad", [nan, 2**5000], ids=["nan", "huge"])
def test_a_shared_row_is_named_by_its_first_agent(bad):
    good, flawed = [1, 2], [1, bad]
    refusal("chore 1 for agent 'c'", fairchore.solve, {"a": good, "b": good, "c": flawed, "d": flawed})


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ([], "at least one agent"),
        ({}, "at least one agent"),
        (np.empty((0, 3)), "at least one agent"),
        (pd.DataFrame(), "at least one agent"),
        (None, "costs must be nested lists"),
        ("costs.csv", "not str"),
        ({(1, 2), (3, 4)}, "not set"),
        (np.ones((2, 2, 2)), "not ndarray of shape (2, 2, 2)"),
        (np.ones(3), "the row of agent 0 must be a sequence or a mapping"),
        ({"Ann": "12"}, "the row of agent 'Ann' must be a sequence or a mapping of costs, not str"),
        ([[1, 2], [3]], "the row of agent 1 has length 1, but the number of chores is 2"),
        ({**COSTS, "Cy": pd.Series({"cook": 1})}, "the row of agent 'Cy' has no entry for chore 'shop'"),
        (
            {"Cy": pd.Series({"cook": 1}), **COSTS},
            "the row of agent 'Ann' names chore 'shop', which the first row lacks",
        ),
        ({**COSTS, "Cy": [1, 2]}, "the row of agent 'Cy' has no labels"),
        (pd.DataFrame([[1], [2]], ["Ann", "Ann"]), "costs has agent 'Ann' more than once"),
        (pd.DataFrame([[1, 2]], columns=["cook", "cook"]), "costs has chore 'cook' more than once"),
        (pd.DataFrame([[1], [2]], ["Ann", None]), "the label at position 1 of an index is missing"),
        (np.broadcast_to(np.ones((10**5, 1)), (10**5, 10**5)), "limit of 1000000000 cost entries"),
        (np.broadcast_to(1, (10**10, 1)), "limit of 100000000 agents"),
    ],
)
def test_a_bad_table(costs, message):
    refusal(re.escape(message), fairchore.solve, costs)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"weights": {"Ann": 1}}, "weights has no entry for agent 'Bo'"),
        ({"weights": {"Ann": 1, "Bob": 1}}, "weights names agent 'Bob', which is unknown"),
        ({"weights": pd.Series([1, 2])}, "weights names agent 0, which is unknown"),
        ({"weights": pd.Series(1, ["Ann", "Bo", "Bo"])}, "weights has agent 'Bo' more than once"),
        ({"weights": [1, 2, 3]}, "weights has length 3, but the number of agents is 2"),
        ({"weights": {1, 2}}, "weights is {1, 2}, not a real number"),
        ({"weights": np.ones((2, 1))}, "weights cannot be ndarray of shape (2, 1)"),
        ({"weights": np.array([1, 0])}, "the weight of agent 'Bo' is zero"),
        ({"weights": [1, inf]}, "the weight of agent 'Bo' is infinite"),
        ({"weights": [Fraction(1, 3), inf]}, "the weight of agent 'Bo' is infinite"),
        ({"copies": 1.5}, "copies is not a whole number"),
        ({"copies": [1, inf]}, "copies for chore 'shop' is infinite"),
        ({"copies": np.array([1, -1])}, "copies for chore 'shop' is negative"),
        ({"most": [1, nan]}, "most for agent 'Bo' is NaN"),
        ({"least": [0, 2], "most": 1}, "agent 'Bo' must hold at least 2 copies, but may hold at most 1"),
        ({"distinct": True, "copy_cap": 2}, "give only one"),
        ({"distinct": "no"}, "distinct must be True or False"),
        ({"group_cap": 1}, "group_cap needs groups"),
        ({"groups": "day"}, "groups must name the group of each chore"),
        ({"groups": {"Mon": ["cook", "shop"]}}, "groups names chore 'Mon', which is unknown"),
        ({"groups": [[], []]}, "the group of chore 'cook' is not hashable"),
        ({"groups": ["Mon", "Tue"], "group_cap": {"Mon": 1}}, "group_cap has no entry for group 'Tue'"),
        ({"pins": {"Cy": ["cook"]}}, "pins names agent 'Cy', which is unknown"),
        ({"pins": {"Bo": ["mop"]}}, "in pins, agent 'Bo' has chore 'mop', which is unknown"),
        ({"pins": {"Bo": [[]]}}, "in pins, agent 'Bo' has chore [], which is not hashable"),
        ({"pins": {"Bo": {"cook": -1}}}, "in pins, agent 'Bo' has chore 'cook', whose count is negative"),
        ({"pins": {"Bo": "cook"}}, "the bundle of agent 'Bo' must be a list of chores"),
        ({"pins": {"Bo": ["shop"]}}, "chore 'shop' is pinned to agent 'Bo', to whom it is forbidden"),
        ({"pins": {"Bo": {"cook": 2}}}, "chore 'cook' is pinned too often: the pin to agent 'Bo'"),
        ({"previous": [0, 1]}, "previous must be a Result or a DataFrame, or map agents to their chores"),
        ({"previous": {"cook": "Ann"}}, "previous names agent 'cook', which is unknown"),
        ({"seed": -1}, "seed is negative"),
        ({"effort": nan}, "effort is NaN"),
        ({"tolerance": -0.1}, "tolerance is negative"),
        ({"max_moves": 0.5}, "max_moves is not a whole number"),
        ({"time_limit": "1s"}, "time_limit is '1s', not a real number"),
        ({"step_limit": 0}, "step_limit must be at least 1"),
        ({"progress": True}, "progress must be a function"),
    ],
)
def test_a_bad_keyword(keywords, message):
    refusal(re.escape(message), fairchore.makespan, COSTS, **keywords)


@pytest.mark.parametrize(
    ("plan", "keywords", "message"),
    [
        ({"Ann": ["cook"]}, {}, "chore 'shop' is missing"),
        (
            {"Ann": ["cook", "shop"], "Bo": ["cook"]},
            {},
            "'cook' is given out too often: the share of agent 'Bo'",
        ),
        ({"Bo": ["cook", "shop"]}, {}, "chore 'shop' is given to agent 'Bo', to whom it is forbidden"),
        ({"Ann": ["cook", "shop"]}, {"pins": {"Bo": ["cook"]}}, "agent 'Bo' holds 0 copies of chore 'cook'"),
        (
            {"Ann": ["cook", "shop"]},
            {"groups": ["Mon", "Mon"]},
            "agent 'Ann' holds 2 copies from group 'Mon'",
        ),
    ],
)
def test_a_plan_that_is_no_allocation(plan, keywords, message):
    assert type(refusal(message, fairchore.check, COSTS, plan, **keywords)) is fairchore.PlanError


def test_a_conflict_is_in_labels_and_pickles():
    message = "group 'Mon' needs 3 copies taken, but the 2 agents that can take any may take 1 each"
    error = refusal(message, fairchore.solve, COSTS, copies=[2, 1], groups=["Mon", "Mon"])
    assert error.conflict == fairchore.Conflict("takers", ("Ann", "Bo"), ("cook", "shop"), "Mon", 3, 2)
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (fairchore.InfeasibleError, str(error), vars(error))


def test_a_chore_that_nobody_can_do():
    error = refusal(
        "chore 'shop' is forbidden to every agent", fairchore.solve, {"Bo": COSTS["Bo"]}, copies=3
    )
    assert error.conflict == fairchore.Conflict("takers", (), ("shop",), None, 3, 0)


def test_an_instance_outside_a_solvers_class():
    refusal(
        "chore 'shop' is forbidden to agent 'Bo'.*call fairchore.solve", fairchore.picking_sequence, COSTS
    )
    refusal("found 3 chore types", fairchore.two_chore_types, [[1, 2, 3]])


def test_labels_are_not_taken_for_format_fields():
    refusal(re.escape("chore '{0}' for agent 'chore 0'"), fairchore.solve, {"chore 0": {"{0}": 2**5000}})


def test_any_mixture_of_arguments_is_solved_or_refused():
    dice = random.Random(0)
    atoms = [
        0,
        1,
        2,
        3,
        2**63,
        2**64 - 1,
        2**64,
        1e-320,
        1e308,
        inf,
        nan,
        -1,
        None,
        "Ann",
        Fraction(1, 3),
        (),
    ]

    def value(depth):
        shape = dice.randrange(5 if depth else 1)
        if shape < 2:
            return dice.choice(atoms[: dice.choice([6, None])])
        parts = [value(depth - 1), value(depth - 1)]
        return parts if shape == 2 else dict(zip(COSTS if shape == 3 else COSTS["Ann"], parts))

    shared = [
        "weights",
        "copies",
        "pins",
        "previous",
        "least",
        "most",
        "copy_cap",
        "groups",
        "group_cap",
        "seed",
    ]
    for _ in range(4000):
        solver = dice.choice([fairchore.solve, fairchore.makespan])
        keywords = {name: value(dice.randint(1, 2)) for name in dice.sample(shared, dice.randint(1, 3))}
        try:
            repr(solver(COSTS if dice.random() < 0.8 else value(2), **keywords))
        except fairchore.InputError:
            pass


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")
def test_running_out_of_memory_is_a_memory_error():
    program = (
        "import fairchore, resource\n"
        "resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))\n"
        "fairchore.solve([range(10**8)])"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert done.stderr.splitlines()[-1].startswith("MemoryError")
