"""Finds the agents, the chores and the rows of costs, in any of the forms that a table may have."""

from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain, repeat, starmap
from typing import Any

from . import _arrays, _availability, _native
from ._errors import InputError
from ._labels import Labels, has_entries, labels_of, of_index
from ._numbers import Flaw, Missing, exact
from ._types import Label, describe, is_array, is_frame, is_labelled, is_listed, is_sparse

# What a table has for a pair, by `values`.
ENTRY = {"costs": "cost", "availability": "availability", "scores": "score", "goods": "value"}


@dataclass
class Table:
    """`rows` is an array or a list of rows. Agents share them if there is a `row_of_agent`.

    A sparse table has one row of all its entries, and `listed` has the agent and the chore of each, as words.
    """

    agents: Labels
    chores: Labels
    rows: Any
    row_of_agent: list[int] | None = None
    listed: tuple[bytes, bytes] | None = None

    def store(self, instance: _native.Instance, values: str) -> None:
        if self.listed:
            instance.set_sparse_costs(self._numbers(values), *self.listed, values == "scores")
        else:
            shared = None if self.row_of_agent is None else array("Q", self.row_of_agent).tobytes()
            instance.set_costs(self._numbers(values), len(self.rows), shared, values == "scores")

    def _numbers(self, values: str) -> Any:
        entries = len(self.rows[0]) if self.listed else len(self.rows) * len(self.chores)
        # The library would say so too, but only after the table has been converted.
        if entries > _native.MAX_COST_ENTRIES:
            raise InputError(f"{entries} exceeds the limit of {_native.MAX_COST_ENTRIES} cost entries")
        whole, are_ticks = self.rows, values == "availability"
        if not is_array(whole):
            whole = _arrays.stacked(self.rows) if is_array(self.rows[0]) else None
        at_once = _availability.of_array if are_ticks else _arrays.borrowable
        if whole is not None and (numbers := at_once(whole)) is not None:
            return numbers
        cells = chain.from_iterable(self.rows) if whole is None else whole.flat
        convert = partial(self._convert, values, _availability.Availability() if are_ticks else exact)
        # A number is converted only if it is no plain cost, but 0 is no cost here.
        return _native.Cells(starmap(convert, enumerate(cells)) if are_ticks else cells, entries, convert)

    def _convert(
        self, values: str, read: Callable[[Any], float | tuple[int, int]], index: int, cell: Any
    ) -> float | tuple[int, int]:
        try:
            return read(cell)
        except Flaw as flaw:
            if self.listed:
                row, column = (memoryview(side).cast("Q")[index] for side in self.listed)
            else:
                row, column = divmod(index, len(self.chores))
            agent = self.agents.labels[row if self.row_of_agent is None else self.row_of_agent.index(row)]
            chore = self.chores.labels[column]
            advice = "; a forbidden pair is inf" if isinstance(flaw, Missing) else ""
            if values == "costs" and type(cell).__name__ in ("bool", "bool_"):
                advice = '; if the table says who is available, pass values="availability"'
            message = f"the {ENTRY[values]} of chore {chore!r} for agent {agent!r} {flaw}{advice}"
            raise InputError(message, agent=agent, chore=chore) from None


def read_table(costs: Any) -> Table:
    if is_frame(costs):
        agents, chores = Labels("agent", of_index(costs.index)), Labels("chore", of_index(costs.columns))
        for side in agents, chores:
            side.require_distinct(side.labels, "costs")
        return Table(agents, chores, _arrays.of_pandas(costs))
    if is_array(costs) and costs.ndim == 2:
        return _of_array(costs)
    if is_sparse(costs) and costs.ndim == 2:
        return _of_sparse(costs.tocoo())
    # Other libraries' data frames pass for sequences, but of columns.
    if has_entries(costs) and not hasattr(type(costs), "columns"):
        return _of_rows(costs)
    raise InputError(
        "costs must be nested lists, a dict of dicts, a pandas DataFrame, a SciPy sparse matrix or a NumPy "
        f"array of two dimensions, not {describe(costs)}"
    )


def _of_array(costs: Any) -> Table:
    agents, chores = Labels("agent", range(costs.shape[0])), Labels("chore", range(costs.shape[1]))
    # `numpy.broadcast_to` repeats a row without storing it again. A mask need not repeat with it.
    is_repeated = costs.strides[0] == 0 and not hasattr(costs, "mask")
    if is_repeated and 1 < len(agents) <= _native.MAX_AGENTS:
        return Table(agents, chores, costs[:1], [0] * len(agents))
    return Table(agents, chores, costs)


def _of_sparse(costs: Any) -> Table:
    agents, chores = Labels("agent", range(costs.shape[0])), Labels("chore", range(costs.shape[1]))
    listed = costs.row.astype("uint64").tobytes(), costs.col.astype("uint64").tobytes()
    return Table(agents, chores, costs.data.reshape(1, costs.data.size), listed=listed)


def _of_pairs(agents: Labels, rows: list[Mapping[Label, Any]]) -> Table:
    """The chores are in the order of their first mention."""
    chores = Labels("chore", tuple(dict.fromkeys(chain.from_iterable(rows))))
    holders = array("Q", chain.from_iterable(repeat(agent, len(row)) for agent, row in enumerate(rows)))
    held = array("Q", map(chores.positions.__getitem__, chain.from_iterable(rows)))
    entries = [cost for row in rows for cost in row.values()]
    return Table(agents, chores, [entries], listed=(holders.tobytes(), held.tobytes()))


def _of_rows(costs: Any) -> Table:
    """The first row names the chores, unless dicts leave some out. An object that is the row of several agents is read once."""
    agents = Labels("agent", labels_of(costs))
    agents.require_distinct(agents.labels, "costs")
    # The list keeps every row alive, so that no two have the same `id`.
    given = list(agents.aligned(costs, "costs"))
    distinct = {id(row): row for row in given}.values()
    if all(isinstance(row, Mapping) for row in distinct) and any(
        it.keys() != given[0].keys() for it in distinct
    ):
        return _of_pairs(agents, given)
    chores = Labels("chore", labels_of(given[0]) if given and has_entries(given[0]) else ())
    chores.require_distinct(chores.labels, "costs")

    rows: list[Any] = []
    row_of_id: dict[int, int] = {}
    for agent, row in zip(agents.labels, given):
        if id(row) not in row_of_id:
            row_of_id[id(row)] = len(rows)
            rows.append(_aligned_row(row, given[0], agent, chores))
    shared = None if len(rows) == len(given) else [row_of_id[id(row)] for row in given]
    return Table(agents, chores, rows, shared)


def _aligned_row(row: Any, first: Any, agent: Label, chores: Labels) -> Any:
    where = f"the row of agent {agent!r}"
    if not has_entries(row):
        raise InputError(
            f"{where} must be a sequence or a mapping of costs, not {describe(row)}", agent=agent
        )
    if is_listed(row) and is_labelled(first):
        raise InputError(f"{where} has no labels, but the first row has", agent=agent)
    try:
        return chores.aligned(row, where, unknown="which the first row lacks")
    except InputError as error:
        advice = "" if error.chore is None else "; every row needs every chore, with inf if it is forbidden"
        raise InputError(f"{error}{advice}", agent=agent, chore=error.chore) from None
