"""What solving and checking return."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from . import _display, _frames, _native
from ._errors import InputError
from ._explanation import Comparison, Explanation
from ._types import Label

# With more agents than this, each one's closest comparison stands for them all.
MOST_COMPARED = 8


@dataclass(frozen=True)
class Envy:
    """Why a plan is not wEF1: `own` is more than `other`.

    For goods it is less. There `own` is the agent's whole load, and `other` leaves out the best good.

    Attributes:
        own: The cost of `agent` without one copy of its costliest chore, over its weight.
        other: What the bundle of `envied` would cost `agent`, over the weight of `envied`.
    """

    agent: Label
    envied: Label
    own: Fraction
    other: Fraction


@dataclass(frozen=True)
class Handover:
    """One move of a reshuffle: `giver` hands `taker` the part `amount` of one copy of `chore`."""

    giver: Label
    taker: Label
    chore: Label
    amount: Fraction


@dataclass(frozen=True)
class JustifiedEnvy:
    """Why a plan is not justified wEF1: `own` is more than `other`, and `agent` could pass work to `envied`.

    Attributes:
        own: As in `Envy`.
        other: What the bundle of `envied` counts as, over the weight of `envied`. A chore that is forbidden to
            `agent` counts at its holder's cost, converted by the ratios of the two agents' costs.
        transfers: Hand-overs of one whole unpinned copy each: a chain from `agent` to `envied`, or a swap.
        is_swap: Whether they are the two halves of a swap, which lowers the cost of `agent`.
    """

    agent: Label
    envied: Label
    own: Fraction
    other: Fraction
    transfers: tuple[Handover, ...]
    is_swap: bool


@dataclass(frozen=True)
class Statistics:
    """How much work a solve took.

    Attributes:
        steps: Rounds of the solver's main loop.
        transfers: Copies that went from one agent to another.
        payment_drops: How often a set of payments was lowered.
        restarts: How often the solver gave up a start and began again.
    """

    steps: int
    transfers: int
    payment_drops: int
    restarts: int


@dataclass(frozen=True)
class Setting:
    """What a verdict must know of its instance."""

    has_constraints: bool = False
    has_cover: bool = False
    are_goods: bool = False
    values: str = "costs"
    has_history: bool = False
    newcomers: Sequence[int] = ()
    is_sparse: bool = False
    groups: Sequence[Label] = ()
    group_of_chore: bytes = b""


class _Verdict:
    """What a result and a report share. Lists are made on first use, for that can take as long as the solve."""

    # For pickles from releases without constraints.
    _setting = Setting()
    _gap = 1.0

    def __init__(
        self, answer: _native.Answer, agents: Sequence[Label], chores: Sequence[Label], setting: Setting
    ) -> None:
        self._answer = answer
        self._agents = agents
        self._chores = chores
        self._setting = setting
        self._gap = answer.efficiency_gap()
        self.wef1, self.feasible_wef1, self.justified_wef1, self.fpo = answer.properties()
        self.justified_envy: JustifiedEnvy | None = None
        if witness := answer.justified_envy():
            (agent, envied, own, other), steps, is_swap = witness
            transfers = tuple(self._handovers(steps))
            self.justified_envy = JustifiedEnvy(agents[agent], agents[envied], own, other, transfers, is_swap)

    def _handovers(self, steps: list[tuple[int, int, int, Fraction]]) -> list[Handover]:
        return [
            Handover(self._agents[giver], self._agents[taker], self._chores[chore], amount)
            for giver, taker, chore, amount in steps
        ]

    @cached_property
    def agents(self) -> list[Label]:
        """The agents' labels, in the order of the cost table."""
        return list(self._agents)

    @cached_property
    def chores(self) -> list[Label]:
        """The chores' labels, in the order of the cost table."""
        return list(self._chores)

    @cached_property
    def costs(self) -> list[Fraction]:
        """What its bundle costs each agent, or for goods is worth to it, in the agents' order."""
        return [self._answer.cost(agent) for agent in range(len(self._agents))]

    @cached_property
    def total_costs(self) -> list[Fraction]:
        """The same with each agent's history."""
        if not self._setting.has_history:
            return self.costs
        return [self._answer.total_cost(agent) for agent in range(len(self._agents))]

    @cached_property
    def newcomers(self) -> list[Label]:
        """The agents that count at the others' mean for the earlier plans from which they were absent."""
        return [self._agents[agent] for agent in self._setting.newcomers]

    @cached_property
    def loads(self) -> list[Fraction]:
        """Each agent's total cost over its weight, in the agents' order."""
        return [self._answer.load(agent) for agent in range(len(self._agents))]

    @cached_property
    def rates(self) -> list[Fraction] | None:
        """The proof of fPO, in the agents' order: no allocation has a lower sum of cost / rate. None without fPO."""
        return [self._answer.rate(agent) for agent in range(len(self._agents))] if self.fpo else None

    @cached_property
    def payments(self) -> list[Fraction] | None:
        """Each chore's least cost / rate, or each good's greatest value / rate, in their order. None without fPO."""
        return [self._answer.payment(chore) for chore in range(len(self._chores))] if self.fpo else None

    @property
    def efficiency_gap(self) -> float:
        """No allocation that keeps the rules, even a fractional one, lowers every cost by more than this part.

        It is 0 for fPO. `solve` and `check` prove one under constraints; elsewhere it is 1, which claims nothing.
        """
        return 0.0 if self.fpo else self._gap

    @cached_property
    def unfilled(self) -> dict[Label, int]:
        """`{chore: copies}` for the wanted copies that nobody holds, which takes `least_cover`."""
        return self._by_chore(self._answer.unfilled()) if self._setting.has_cover else {}

    @cached_property
    def extra(self) -> dict[Label, int]:
        """`{chore: copies}` for the copies that are held beyond the wanted ones, which takes `most_cover`."""
        return self._by_chore(self._answer.extra()) if self._setting.has_cover else {}

    def _by_chore(self, counts: list[tuple[int, int]]) -> dict[Label, int]:
        return {self._chores[chore]: copies for chore, copies in counts}

    def explain(self, *, closest: bool | None = None) -> Explanation:
        """What each bundle would cost each agent, weight for weight, and which chore settles each comparison.

        Args:
            closest: Whether to give only each agent's comparison with the one that it envies most, or comes
                closest to envying. By default that is so with more than 8 agents.
        """
        if "_answer" not in vars(self):
            raise InputError("a pickle has no costs to explain by; call check(costs, plan).explain()")
        closest = len(self._agents) > MOST_COMPARED if closest is None else bool(closest)
        return self._comparisons(self._answer.comparisons(closest))

    def _comparisons(self, raw: list[Any]) -> Explanation:
        def chore(index: int | None) -> Label:
            return None if index is None else self._chores[index]

        labelled = (
            Comparison(
                self._agents[agent],
                self._agents[other],
                own,
                theirs,
                chore(dropped),
                trimmed,
                chore(forbidden),
                verdict,
            )
            for agent, other, own, theirs, dropped, trimmed, forbidden, verdict in raw
        )
        return Explanation(labelled, self._setting.are_goods)

    def __getstate__(self) -> dict[str, Any]:
        """Every attribute's value, in place of the library's answer."""
        for name in dir(type(self)):
            if isinstance(getattr(type(self), name), cached_property):
                getattr(self, name)
        return {name: value for name, value in vars(self).items() if name != "_answer"}

    def _summary(self) -> _display.Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


class Result(_Verdict):
    """A solver's allocation, verified in exact arithmetic.

    Attributes:
        wef1: Whether, weight for weight, nobody envies another after dropping one chore.
        feasible_wef1: The same, excusing envy where forbidden pairs, pins or quotas bar a swap.
        justified_wef1: Whether nobody both envies another beyond one chore and could pass work to it. This is
            the measure of fairness under forbidden pairs, pins and rules.
        justified_envy: The witness that it fails, or None. In a large table a solver may leave the question
            open, with neither the property nor a witness; `check` always decides.
        fpo: Whether no reshuffle, even of parts of chores, helps somebody and hurts nobody. Under rules,
            `makespan` claims it only where that is quick to prove; `check` always decides. Under constraints
            False may mean undecided, even from `check`; see `efficiency_gap`.
        load_bound: A load that no allocation keeps every agent below. None except from `makespan` and
            `even_loads`.
        moved: How many copies have another holder than in `previous`. New and gone ones do not count.
        move_cost: What those moves cost, by `move_costs`.
        stopped: "time_limit" or "step_limit" if that ended `makespan` early, or `solve` under constraints.
            Otherwise None.
        solver: The algorithm that ran, such as "market_search".
        statistics: How much work it took.
    """

    def __init__(
        self, answer: _native.Answer, agents: Sequence[Label], chores: Sequence[Label], setting: Setting
    ) -> None:
        super().__init__(answer, agents, chores, setting)
        self.load_bound = answer.load_bound()
        self.moved = answer.moved()
        self.move_cost = answer.move_cost()
        self.stopped = answer.stopped()
        self.solver = answer.solver()
        self.statistics = Statistics(*answer.statistics())

    @cached_property
    def bundles(self) -> dict[Label, dict[Label, int]]:
        """`{agent: {chore: copies}}`, in the order of the cost table. An idle agent has an empty dict."""
        words = memoryview(self._answer.shares()).cast("Q")
        holders, chores, copies = words[0::3], words[1::3], words[2::3]
        are_positions = self._chores == range(len(self._chores))
        labels = chores.tolist() if are_positions else [self._chores[chore] for chore in chores]
        bundles, start = {}, 0
        for position, agent in enumerate(self._agents):
            end = bisect_right(holders, position, start)
            bundles[agent] = dict(zip(labels[start:end], copies[start:end]))
            start = end
        return bundles

    def to_frame(self, layout: Literal["matrix", "long", "grid"] = "matrix") -> Any:
        """The plan as a pandas DataFrame. Every argument that is a plan takes it back, also once it is edited.

        Args:
            layout: "matrix" has the copies, with agents down and chores across. "long" has the columns `agent`,
                `chore` and `copies`. "grid" has the chores, with agents down and `groups` across.
        """
        if layout == "matrix":
            return _frames.matrix(self.bundles, self._chores)
        if layout == "long":
            return _frames.long(self.bundles)
        if layout != "grid":
            raise InputError('layout must be "matrix", "long" or "grid"')
        if not (groups := self._setting.groups):
            raise InputError('the layout "grid" needs a plan that was solved with groups')
        columns = (min(group, len(groups)) for group in memoryview(self._setting.group_of_chore).cast("Q"))
        return _frames.grid(self.bundles, groups, dict(zip(self._chores, columns)))

    @cached_property
    def bound_rates(self) -> list[Fraction] | None:
        """The rates from which `load_bound` can be worked out again, in the agents' order. None without it."""
        if self.load_bound is None:
            return None
        return [self._answer.bound_rate(agent) for agent in range(len(self._agents))]

    def _summary(self) -> _display.Summary:
        return _display.of_result(self)


class Report(_Verdict):
    """The verdict of `check`. It is true if the plan is feasibly wEF1 and fPO.

    With forbidden pairs, pins or rules, test `justified_wef1` and `fpo` instead, as the command does. Under
    constraints, where fPO is rare, it is true if nobody has justified envy; `efficiency_gap` stands apart.

    Attributes:
        wef1, feasible_wef1, justified_wef1, justified_envy, fpo: As in `Result`.
        envy: A pair that breaks wEF1, or None. If feasible wEF1 fails, the pair breaks that too.
        envious: For each agent with justified envy, its comparison with the one that it envies most, worst
            first. If the plan is not fPO and has no constraints, those whose envy only breaks wEF1 follow.
        has_all_envious: False if a large table has cut that search short. `explain(closest=True)` has them all.
        improvement: Hand-overs that together keep the rules, help somebody and hurt nobody. They are of one
            whole copy each if a brief search finds such a trade. Empty with fPO, and under constraints also
            where fPO is undecided.
    """

    # For pickles from releases without them.
    envious: Sequence[Comparison] = ()
    has_all_envious = True

    def __init__(
        self, answer: _native.Answer, agents: Sequence[Label], chores: Sequence[Label], setting: Setting
    ) -> None:
        super().__init__(answer, agents, chores, setting)
        self.envy: Envy | None = None
        if envy := answer.envy():
            agent, envied, own, other = envy
            self.envy = Envy(agents[agent], agents[envied], own, other)
        envious, self.has_all_envious = answer.envious()
        self.envious = self._comparisons(envious)
        self.improvement = self._handovers(answer.improvement())

    def __bool__(self) -> bool:
        return self.justified_wef1 if self._setting.has_constraints else self.feasible_wef1 and self.fpo

    def _summary(self) -> _display.Summary:
        return _display.of_report(self)
