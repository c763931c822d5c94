"""An instance with its labels: what every public function builds, and then solves or checks."""

from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from . import _arrays, _native
from ._errors import InputError
from ._labels import Labels, has_entries, is_blank, scalar
from ._numbers import NO_LIMIT, Flaw, count, exact, limit
from ._options import Options, flag
from ._plans import read_history, read_plan
from ._refusals import Names, in_labels
from ._results import Report, Result, Setting
from ._stating import Stater
from ._table import ENTRY, read_table
from ._types import Label, describe, is_array, is_listed, is_series

NO_GROUP = NO_LIMIT


class Problem:
    def __init__(
        self, costs: Any, weights: Any, copies: Any, pins: Any = None, values: str = "costs"
    ) -> None:
        if not isinstance(values, str) or values not in ENTRY:
            raise InputError(f"values must be one of {', '.join(map(repr, ENTRY))}")
        table = read_table(costs)
        self._agents, self._chores = table.agents, table.chores
        self._groups = Labels("group", ())
        self._stater: Stater | None = None
        self._least_copies = b""
        self._has_cover = self._has_history = False
        self._newcomers: list[int] = []
        self._group_of_chore = b""
        self._values, self._is_sparse = values, table.listed is not None
        with self._refusals_in_labels():
            self._instance = _native.Instance(len(self._agents), len(self._chores))
            table.store(self._instance, values)
            if weights is not None:
                self._instance.set_weights(self._weights(weights))
            if copies is not None:
                self._least_copies = self._chores.counts(copies, "copies", count)
                self._instance.set_copies(self._least_copies)
            if pins is not None:
                self._instance.set_pins(read_plan(pins, "pins", self._agents, self._chores))

    def set_history(self, history: Any, newcomers: Any) -> None:
        if newcomers not in ("mean", "zero"):
            raise InputError('newcomers must be "mean" or "zero"')
        if history is None:
            return
        plans = read_history(history, self._agents, self._chores)
        with self._refusals_in_labels():
            if newcomers == "mean":
                self._newcomers = self._instance.set_history_with_absences(plans)
            else:
                self._instance.set_history(b"".join(shares for shares, _, _ in plans))
        self._has_history = True

    def set_rules(
        self, least: Any, most: Any, distinct: Any, copy_cap: Any, groups: Any, group_cap: Any, days: Any
    ) -> None:
        if flag(distinct, "distinct"):
            if copy_cap is not None:
                raise InputError("distinct=True means copy_cap=1, so give only one of them")
            copy_cap = 1
        if groups is None and group_cap is not None:
            raise InputError("group_cap needs groups, which names the group of each chore")
        if groups is None and days is not None:
            raise InputError("days needs groups, which names the day of each chore")

        with self._refusals_in_labels():
            if least is not None or most is not None:
                self._instance.set_quotas(
                    self._agents.counts(least, "least", lambda entry: 0 if entry is None else count(entry)),
                    self._agents.counts(most, "most", limit),
                )
            if copy_cap is not None:
                self._instance.set_copy_caps(self._chores.counts(copy_cap, "copy_cap", limit))
            if groups is not None:
                self._set_groups(groups, 1 if group_cap is None else group_cap, days)

    def set_constraints(self, constraints: Any, least_cover: Any, most_cover: Any) -> None:
        """The days must be known, so this comes after `set_rules`."""
        if constraints is not None and not is_listed(constraints):
            raise InputError(f"constraints must be a list, not {describe(constraints)}")
        with self._refusals_in_labels():
            if constraints is not None:
                days = Labels("day", self._groups.labels)
                self._stater = Stater(self._instance, self._agents, self._chores, days)
                for constraint in constraints:
                    self._stater.add(constraint)
            if least_cover is not None or most_cover is not None:
                least = self._cover(least_cover, "least_cover", count)
                self._instance.set_cover(least, self._cover(most_cover, "most_cover", limit))
                self._least_copies, self._has_cover = least, True

    def solve(self, solver: str, options: Options, previous: Any = None, move_costs: Any = None) -> Result:
        if self._values == "goods":
            if solver != "solve":
                raise InputError(f'{solver} takes no values="goods"; call solve')
            solver = "goods"
        shares = b""
        if previous is not None:
            shares = read_plan(previous, "previous", self._agents, self._chores)
        with self._refusals_in_labels():
            each = b"" if move_costs is None else self._chores.counts(move_costs, "move_costs", count)
            answer = self._instance.solve(solver, shares, each, options, options.progress)
        return Result(answer, self._agents.labels, self._chores.labels, self._setting())

    def check(self, plan: Any, options: Options) -> Report:
        with self._refusals_in_labels():
            shares = read_plan(plan, "the plan", self._agents, self._chores)
            answer = self._instance.check(shares, self._values == "goods", options, options.progress)
        return Report(answer, self._agents.labels, self._chores.labels, self._setting())

    def _setting(self) -> Setting:
        return Setting(
            has_constraints=bool(self._stater and self._stater.stated),
            has_cover=self._has_cover,
            are_goods=self._values == "goods",
            values=self._values,
            has_history=self._has_history,
            newcomers=self._newcomers,
            is_sparse=self._is_sparse,
            groups=self._groups.labels,
            group_of_chore=self._group_of_chore,
        )

    def _cover(self, given: Any, keyword: str, read: Callable[[Any], int]) -> bytes:
        """An entry of None is the chore's copies."""
        entries = self._chores.each(given, keyword, lambda entry: None if entry is None else read(entry))
        wanted = memoryview(self._least_copies).cast("Q") or repeat(1)
        return array("Q", (copies if it is None else it for it, copies in zip(entries, wanted))).tobytes()

    def _weights(self, weights: Any) -> Any:
        agents = self._agents
        if has_entries(weights):
            weights = agents.aligned(weights, "weights")
        else:
            scalar(weights, "weights", exact)
            weights = [weights] * len(agents)
        if is_array(weights) and (numbers := _arrays.borrowable(weights)) is not None:
            return numbers

        def convert(index: int, weight: Any) -> float | tuple[int, int]:
            try:
                return exact(weight)
            except Flaw as flaw:
                raise agents.error("the weight of", agents.labels[index], f" {flaw}") from None

        return _native.Cells(weights, len(agents), convert)

    def _set_groups(self, groups: Any, group_cap: Any, days: Any) -> None:
        if not has_entries(groups):
            raise InputError(f"groups must name the group of each chore, and cannot be {describe(groups)}")
        entries = self._chores.aligned(groups.astype(object) if is_series(groups) else groups, "groups")
        # Python's own objects make better labels, but NumPy would turn fine dates into integers.
        if is_array(entries) and entries.dtype.kind not in "mM":
            entries = entries.tolist()

        positions = {} if days is None else _positions_of(days)
        group_of_chore = array("Q")
        for chore, group in zip(self._chores.labels, entries):
            try:
                hash(group)
            except TypeError:
                raise self._chores.error("the group of", chore, " is not hashable") from None
            if days is not None and not is_blank(group) and group not in positions:
                raise self._chores.error("the group of", chore, f" is {group!r}, which days lacks")
            position = NO_GROUP if is_blank(group) else positions.setdefault(group, len(positions))
            group_of_chore.append(position)
        self._groups = Labels("group", tuple(positions))
        caps = self._groups.counts(group_cap, "group_cap", limit)
        self._group_of_chore = group_of_chore.tobytes()
        self._instance.set_groups(self._group_of_chore, caps)

    @contextmanager
    def _refusals_in_labels(self) -> Iterator[None]:
        try:
            yield
        except _native.Refusal as refusal:
            stater, sides = self._stater, (self._agents.labels, self._chores.labels, self._groups.labels)
            group = "day" if stater and stater.goes_by_days else "group"
            names = Names(*sides, group, stater.stated if stater else (), ENTRY[self._values])
            raise in_labels(refusal, names, memoryview(self._least_copies).cast("Q")) from None


def _positions_of(days: Any) -> dict[Label, int]:
    if not is_listed(days) and not is_series(days):
        raise InputError(f"days must list the groups in their order, and cannot be {describe(days)}")
    labels = Labels("day", days.tolist() if is_array(days) and days.dtype.kind not in "mM" else list(days))
    labels.require_distinct(labels.labels, "days")
    return labels.positions
