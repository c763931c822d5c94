"""The solvers that take any instance, and the judge."""

from collections.abc import Sequence

from ._constraints import Constraint
from ._options import Options
from ._plans import History, Plan
from ._problem import Problem
from ._results import Report, Result
from ._types import Costs, Days, Groups, Limits, Newcomers, Numbers, Progress, Values


def solve(
    costs: Costs,
    *,
    values: Values = "costs",
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    pins: Plan | None = None,
    history: History | None = None,
    newcomers: Newcomers = "mean",
    previous: Plan | None = None,
    least: Limits = None,
    most: Limits = None,
    distinct: bool = False,
    copy_cap: Limits = None,
    groups: Groups | None = None,
    group_cap: Limits = None,
    days: Days | None = None,
    constraints: Sequence[Constraint] | None = None,
    least_cover: Limits = None,
    most_cover: Limits = None,
    seed: int = 0,
    effort: float = 1,
    search_budget: int | None = None,
    max_restarts: int = 16,
    time_limit: float | None = None,
    step_limit: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Finds a fair (wEF1) and efficient (fPO) allocation.

    With forbidden pairs or pins it is feasibly wEF1. Under rules it is always fPO, but fairness may be out
    of reach, so test `Result.justified_wef1`. Under constraints it keeps them all, and proves a
    `Result.efficiency_gap` in place of fPO. At a limit it then returns its best plan so far, if it has one
    that keeps the rules, and `Result.stopped` says so.

    An argument that has a value for each agent, chore or group takes one value for all, a sequence in their
    order, or a mapping or Series with exactly their labels. A plan is a `Result`, `{agent: {chore: copies}}`,
    `{agent: [chore, ...]}`, or a DataFrame in a layout of `Result.to_frame`.

    Args:
        costs: A row for each agent, with its cost for each chore: nested lists, a dict of dicts, a pandas
            DataFrame, a NumPy array or a SciPy sparse matrix. Every number is taken exactly. A pair is
            forbidden by `inf`, or if a dict or a sparse matrix leaves it out. Rows and columns without
            labels are numbered from 0.
        values: What the table holds. With "availability", a chore costs 1 where it has True, 1 or a tick, and
            is otherwise forbidden. With "scores" more is better, and a cost is the highest score plus the
            lowest, less the score. "goods" is as in `solve_goods`.
        weights: The share of the burden that each agent should carry. The default is 1.
        copies: How many of each chore there are. The default is 1.
        pins: A plan of the copies that must stay with their agents.
        history: An earlier plan, or a list of them. Fairness and loads then count the totals, at today's costs.
            A past chore must be in `costs`, if only with 0 copies. Agents that have gone are left out.
        newcomers: What counts for an agent that was absent from an earlier plan: the others' "mean", or "zero".
        previous: A plan to stay close to. It may be partial, unfair or against the rules, and may name
            agents and chores that have gone.
        least: The least copies that each agent holds in all.
        most: The most copies that each agent holds in all. Here and in the caps, an entry of None or `inf`
            is no limit.
        distinct: Whether the copies of a chore go to different agents, as with `copy_cap=1`.
        copy_cap: The most copies of each chore that one agent holds.
        groups: The label of each chore's group, such as its day. None or NaN is no group.
        group_cap: The most copies from each group that one agent holds. The default is 1. Groups are in
            the order of `days`, or else of their first chores.
        days: The labels of the groups in calendar order, with any days that have no chores. Constraints take
            the groups as consecutive days.
        constraints: A list of `Total`, `Together`, `Apart`, `EvenShare`, `SuccessionBan`, `Runs`, `WeekendCap`
            and `Sum`.
        least_cover: The least copies of each chore to assign. `copies` is then the number wanted, and
            `Result.unfilled` has what is missing. Here and in `most_cover`, None is the number wanted.
        most_cover: The most copies of each chore to assign, or `inf`. `Result.extra` has those beyond `copies`.
        seed: Decides between agents that tie, and seeds restarts. One seed always gives one answer.
        effort: The work of the search under constraints, as a multiple of the default. `inf` needs a limit.
        search_budget: The steps after which the search starts again. The default grows with the instance.
        max_restarts: How often it may start again.
        time_limit: The seconds after which the solver gives up.
        step_limit: The steps after which it does.
        progress: Called with the steps so far, at the start and about 20 times a second. What it raises
            ends the solve, and propagates.

    Raises:
        InputError: An argument cannot be used. It is a ValueError.
        InfeasibleError: No allocation keeps the rules, or nobody can do some chore. It is an InputError.
        UnfinishedError: A limit was reached, or the search ran out of restarts. Or it found no plan that keeps
            the constraints, though one may exist; the error then has what its nearest plan breaks.
    """
    options = Options(
        seed=seed,
        effort=effort,
        search_budget=search_budget,
        max_restarts=max_restarts,
        time_limit=time_limit,
        step_limit=step_limit,
        progress=progress,
    )
    problem = Problem(costs, weights, copies, pins, values)
    problem.set_history(history, newcomers)
    problem.set_rules(least, most, distinct, copy_cap, groups, group_cap, days)
    problem.set_constraints(constraints, least_cover, most_cover)
    return problem.solve("solve", options, previous)


def makespan(
    costs: Costs,
    *,
    values: Values = "costs",
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    pins: Plan | None = None,
    history: History | None = None,
    newcomers: Newcomers = "mean",
    previous: Plan | None = None,
    least: Limits = None,
    most: Limits = None,
    distinct: bool = False,
    copy_cap: Limits = None,
    groups: Groups | None = None,
    group_cap: Limits = None,
    days: Days | None = None,
    constraints: Sequence[Constraint] | None = None,
    least_cover: Limits = None,
    most_cover: Limits = None,
    seed: int = 0,
    effort: float = 1,
    tolerance: float = 0.04,
    max_moves: int | None = None,
    move_costs: Numbers | None = None,
    balance_all: bool = False,
    time_limit: float | None = None,
    step_limit: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Finds an allocation with a small largest load: if costs are times and weights are 1, an early finish.

    `Result.load_bound` proves how near the best that is. It is wEF1 or fPO only by chance. At `time_limit`
    or `step_limit` it returns the best plan so far, and `Result.stopped` says so.

    Args:
        effort: The work of the search, as a multiple of the default. With `inf` it goes on until a limit
            stops it, or it knows that no plan is better.
        tolerance: How far above a fresh plan's largest load `previous` may stay, as a part of that load.
        max_moves: The most copies to move from `previous`, besides those that cannot stay.
        move_costs: What moving one copy of each chore costs, as a whole number. It then seeks the least total,
            and `max_moves` is in these units.
        balance_all: Whether the tolerance applies to the loads below the largest too.

    The other arguments and the errors are those of `solve`.
    """
    options = Options(
        seed=seed,
        effort=effort,
        tolerance=tolerance,
        max_moves=max_moves,
        balance_all=balance_all,
        time_limit=time_limit,
        step_limit=step_limit,
        progress=progress,
    )
    problem = Problem(costs, weights, copies, pins, values)
    problem.set_history(history, newcomers)
    problem.set_rules(least, most, distinct, copy_cap, groups, group_cap, days)
    problem.set_constraints(constraints, least_cover, most_cover)
    return problem.solve("makespan", options, previous, move_costs)


def even_loads(
    costs: Costs,
    *,
    values: Values = "costs",
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    pins: Plan | None = None,
    history: History | None = None,
    newcomers: Newcomers = "mean",
    previous: Plan | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    step_limit: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Finds an fPO allocation with a small largest load, and proves a `Result.load_bound`.

    It takes no rules, constraints or cover. The arguments and the errors are those of `solve`.
    """
    options = Options(seed=seed, time_limit=time_limit, step_limit=step_limit, progress=progress)
    problem = Problem(costs, weights, copies, pins, values)
    problem.set_history(history, newcomers)
    return problem.solve("even_loads", options, previous)


def check(
    costs: Costs,
    plan: Plan,
    *,
    values: Values = "costs",
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    pins: Plan | None = None,
    history: History | None = None,
    newcomers: Newcomers = "mean",
    least: Limits = None,
    most: Limits = None,
    distinct: bool = False,
    copy_cap: Limits = None,
    groups: Groups | None = None,
    group_cap: Limits = None,
    days: Days | None = None,
    constraints: Sequence[Constraint] | None = None,
    least_cover: Limits = None,
    most_cover: Limits = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Report:
    """Judges a plan from anywhere, and says why it fails or how it passes.

    Args:
        plan: In any form that `solve` takes one in. Idle agents may be left out.

    The other arguments are those of `solve`.

    Raises:
        InputError: An argument cannot be used. It is a ValueError.
        PlanError: The plan misses or repeats a copy, uses a forbidden pair, ignores a pin or breaks rules.
            It is an InputError.
        UnfinishedError: The time limit was reached.
    """
    options = Options(time_limit=time_limit, step_limit=None, progress=progress)
    problem = Problem(costs, weights, copies, pins, values)
    problem.set_history(history, newcomers)
    problem.set_rules(least, most, distinct, copy_cap, groups, group_cap, days)
    problem.set_constraints(constraints, least_cover, most_cover)
    return problem.check(plan, options)
