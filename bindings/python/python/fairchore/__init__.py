"""Exact, proven fair allocation of indivisible chores to agents with unequal weights.

`solve` finds shares in which nobody envies anybody beyond one chore (wEF1), and no reshuffle helps someone
without hurting another (fPO). `makespan` finds an early finish instead, and `check` judges any plan.
`solve_goods` and `check_goods` do the same for goods.

>>> import fairchore
>>> costs = {"Ann": {"cook": 2, "shop": 5}, "Bo": {"cook": 4, "shop": 3}}
>>> fairchore.solve(costs).bundles
{'Ann': {'cook': 1}, 'Bo': {'shop': 1}}
"""

from . import _native
from ._calls import check, even_loads, makespan, solve
from ._constraints import Apart, Constraint, EvenShare, Runs, SuccessionBan, Sum, Together, Total, WeekendCap
from ._errors import (
    Breach,
    Conflict,
    ConstraintBreach,
    ConstraintConflict,
    InfeasibleError,
    InputError,
    PlanError,
    UnfinishedError,
)
from ._explanation import Comparison, Explanation
from ._goods import check_goods, solve_goods
from ._paper import bivalued, picking_sequence, three_agent_types, two_chore_types
from ._results import Envy, Handover, JustifiedEnvy, Report, Result, Statistics

__version__: str = _native.VERSION

__all__ = [
    "Apart",
    "Breach",
    "Comparison",
    "Conflict",
    "Constraint",
    "ConstraintBreach",
    "ConstraintConflict",
    "Envy",
    "EvenShare",
    "Explanation",
    "Handover",
    "InfeasibleError",
    "InputError",
    "JustifiedEnvy",
    "PlanError",
    "Report",
    "Result",
    "Runs",
    "Statistics",
    "SuccessionBan",
    "Sum",
    "Together",
    "Total",
    "UnfinishedError",
    "WeekendCap",
    "bivalued",
    "check",
    "check_goods",
    "even_loads",
    "makespan",
    "picking_sequence",
    "solve",
    "solve_goods",
    "three_agent_types",
    "two_chore_types",
]

# Tracebacks and pickles then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
