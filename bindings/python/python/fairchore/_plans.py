"""Reads a plan in labels into shares."""

from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from itertools import repeat
from numbers import Real
from typing import Any, SupportsFloat, TypeAlias

from ._errors import InputError
from ._frames import bundles_of, is_long
from ._labels import Labels, is_blank
from ._numbers import Flaw, count
from ._results import Result
from ._types import Array, Label, describe, is_frame, is_listed

Plan: TypeAlias = Result | Mapping[Label, Mapping[Label, SupportsFloat] | Collection[Label]] | Array
History: TypeAlias = Plan | Sequence[Plan]


def read_history(history: Any, agents: Labels, chores: Labels) -> list[tuple[bytes, list[int], bool]]:
    """The shares of each plan, the agents that it names, and whether those include the idle ones."""
    periods = []
    for plan in history if is_listed(history) else [history]:
        bundles = _bundles(plan, "history", chores)
        shares = read_plan(bundles, "history", agents, chores)
        named = [agent for agent in map(agents.find_stored, bundles) if agent is not None]
        periods.append((shares, named, isinstance(plan, Result) or (is_frame(plan) and not is_long(plan))))
    return periods


def _bundles(plan: Any, keyword: str, chores: Labels) -> Mapping[Label, Any]:
    if is_frame(plan):
        return bundles_of(plan, keyword, chores)
    bundles = plan.bundles if isinstance(plan, Result) else plan
    if not isinstance(bundles, Mapping):
        raise InputError(
            f"{keyword} must be a Result or a DataFrame, or map agents to their chores, not {describe(plan)}"
        )
    return bundles


def read_plan(plan: Any, keyword: str, agents: Labels, chores: Labels) -> bytes:
    """The shares. "previous" and "history" may name agents that have gone since, and the former chores too."""
    bundles, is_past = _bundles(plan, keyword, chores), keyword in ("previous", "history")
    is_stored = is_past or is_frame(plan)
    find_agent = agents.find_stored if is_stored else agents.positions.get
    find_chore = chores.find_stored if is_stored else chores.positions.get
    # With not one agent left, it is a plan of something else, or is keyed by chores.
    may_have_gone = is_past and any(find_agent(agent) is not None for agent in bundles)

    shares = array("Q")
    gone: dict[type, tuple[Label, Label]] = {}
    for agent, bundle in bundles.items():
        position = find_agent(agent)
        if position is None:
            if may_have_gone and not is_blank(agent):
                continue
            raise agents.error(f"{keyword} names", agent, ", which is unknown")
        for chore, copies in _pairs(bundle, keyword, agent):
            try:
                if (found := find_chore(chore)) is not None:
                    shares.extend((position, found, count(copies)))
                    continue
            except TypeError:
                raise _refusal(keyword, agent, chore, "which is not hashable") from None
            except Flaw as flaw:
                raise _refusal(keyword, agent, chore, f"whose count {flaw}") from None
            if keyword == "history":
                raise _refusal(keyword, agent, chore, "which is unknown; add it to the costs, with 0 copies")
            if not is_past:
                raise _refusal(keyword, agent, chore, "which is unknown")
            gone.setdefault(_kind(chore), (agent, chore))
    # All chores may have been done since, but then they had labels like today's.
    if gone and not shares and len(chores) and gone.keys().isdisjoint(map(_kind, chores.labels)):
        reason = f"but no chore matches: the table has labels such as {chores.labels[0]!r}"
        raise _refusal(keyword, *next(iter(gone.values())), reason)
    return shares.tobytes()


def _kind(label: Label) -> type:
    """The type of a label, where NumPy's and pandas's count as the ones that they stand for."""
    return next((kind for kind in (str, Real, date) if isinstance(label, kind)), type(label))


def _pairs(bundle: Any, keyword: str, agent: Label) -> Iterable[tuple[Label, Any]]:
    """Each chore with its copies."""
    if isinstance(bundle, Mapping):
        return bundle.items()
    if is_listed(bundle) or isinstance(bundle, set | frozenset):
        return zip(bundle, repeat(1))
    raise InputError(
        f"in {keyword}, the bundle of agent {agent!r} must be a list of chores, or map chores to copies, "
        f"not {describe(bundle)}",
        agent=agent,
    )


def _refusal(keyword: str, agent: Label, chore: Label, reason: str) -> InputError:
    return InputError(
        f"in {keyword}, agent {agent!r} has chore {chore!r}, {reason}", agent=agent, chore=chore
    )
