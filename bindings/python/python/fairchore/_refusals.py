"""Puts the caller's labels into the library's errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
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
from ._stating import Stated
from ._types import Label


@dataclass
class Names:
    """The fields of the library's messages. `group` is the word for one, which may be "day"."""

    agents: Sequence[Label]
    chores: Sequence[Label]
    groups: Sequence[Label]
    group: str
    constraints: Sequence[Stated]
    entry: str


def in_labels(refusal: _native.Refusal, names: Names, least_copies: Sequence[int]) -> Exception:
    """The exception to raise in its place."""
    kind, template, details = refusal.args
    message = template.format_map(vars(names))
    agent, chore = _label(names.agents, details["agent"]), _label(names.chores, details["chore"])
    breaches = tuple(_breach(names, *raw) for raw in details.get("breaches", ()))

    if kind == "unfinished":
        unfinished = UnfinishedError(message)
        unfinished.breaches = breaches
        unfinished.chores = tuple(names.chores[it] for it in details.get("chores", ()))
        return unfinished
    if kind == "plan":
        invalid = PlanError(message, agent=agent, chore=chore)
        invalid.breaches = breaches
        return invalid
    if kind == "impossible_chore":
        needed = least_copies[details["chore"]] if least_copies else 1
        conflict = Conflict("takers", (), (chore,), None, needed, 0)
    elif kind == "conflict":
        conflict = _conflict(names, details)
    else:
        return InputError(message, agent=agent, chore=chore)
    infeasible = InfeasibleError(message, agent=agent, chore=chore)
    infeasible.conflict = conflict
    return infeasible


def _breach(
    names: Names,
    agent: int,
    rule: tuple[str, int | None, int | None, int | None],
    held: int,
    limit: int,
    template: str,
) -> Breach:
    kind, chore, group, constraint = rule
    place = names.agents[agent], kind, _label(names.chores, chore), _label(names.groups, group)
    if constraint is None:
        return Breach(*place, held, limit)
    stated, description = names.constraints[constraint], template.format_map(vars(names))
    return ConstraintBreach(*place, stated.unscaled(held), stated.unscaled(limit), stated.label, description)


def _conflict(names: Names, details: dict[str, Any]) -> Conflict:
    agents = tuple(names.agents[agent] for agent in details["agents"])
    chores = tuple(names.chores[chore] for chore in details["chores"])
    place = details["shortage"], agents, chores, _label(names.groups, details["group"])
    needed, possible = details["needed"], details["possible"]
    if details["constraint"] is None:
        return Conflict(*place, needed, possible)
    stated = names.constraints[details["constraint"]]
    return ConstraintConflict(*place, stated.unscaled(needed), stated.unscaled(possible), stated.label)


def _label(labels: Sequence[Label], index: int | None) -> Any:
    return None if index is None else labels[index]
