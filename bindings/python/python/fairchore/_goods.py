"""The solver and the judge for goods."""

from ._options import Options
from ._plans import Plan
from ._problem import Problem
from ._results import Report, Result
from ._types import Costs, Numbers, Progress


def solve_goods(
    values: Costs,
    *,
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    step_limit: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Finds a fair (wEF1) and efficient (fPO) allocation of goods. It always finishes.

    Nobody would rather have another's bundle, per unit of weight, once its best good is left out. In the
    result, `costs` are the bundles' values and `payments` the goods' prices.

    >>> import fairchore
    >>> values = {"Ann": {"house": 90, "piano": 10}, "Bo": {"house": 60, "piano": 40}}
    >>> fairchore.solve_goods(values).bundles
    {'Ann': {'house': 1}, 'Bo': {'piano': 1}}

    Args:
        values: What each good is worth to each agent, in any form that `solve` takes costs in. `inf` is a
            forbidden pair: the good is worth nothing to that agent, and is never given to it.
        weights: The share that each agent is entitled to. The default is 1.

    The other arguments and the errors are those of `solve`.
    """
    options = Options(seed=seed, time_limit=time_limit, step_limit=step_limit, progress=progress)
    return Problem(values, weights, copies, values="goods").solve("solve", options)


def check_goods(
    values: Costs,
    plan: Plan,
    *,
    weights: Numbers | None = None,
    copies: Numbers | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Report:
    """Judges an allocation of goods from anywhere, and says why it fails or how it passes.

    The arguments and the errors are those of `solve_goods` and `check`.
    """
    options = Options(time_limit=time_limit, step_limit=None, progress=progress)
    return Problem(values, weights, copies, values="goods").check(plan, options)
