"""A plan as a pandas DataFrame, in both directions."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from numbers import Real
from typing import Any

from ._errors import InputError
from ._labels import Labels, is_blank, of_index
from ._numbers import Flaw, count
from ._types import Label

UNGROUPED = "(other)"
# The rows that the command's grid has below the agents.
_COVER = ("(unfilled)", "(extra)")
_COPIES = re.compile(r"'?(\d+) ?[×x] ?(.+)")
_JOINTS = re.compile("[,;/&]")

Bundles = Mapping[Label, Mapping[Label, int]]


def _pandas() -> Any:
    """The package does not depend on it."""
    return import_module("pandas")


def matrix(bundles: Bundles, chores: Sequence[Label]) -> Any:
    rows = [[bundle.get(chore, 0) for chore in chores] for bundle in bundles.values()]
    return _pandas().DataFrame(rows, index=_index(list(bundles), "agent"), columns=_index(chores, "chore"))


def long(bundles: Bundles) -> Any:
    rows = [(agent, *share) for agent, bundle in bundles.items() for share in bundle.items()]
    return _pandas().DataFrame(rows, columns=["agent", "chore", "copies"])


def grid(bundles: Bundles, groups: Sequence[Label], column_of: Mapping[Label, int]) -> Any:
    """A column past the groups has the chores that are in none."""
    has_others = any(column_of[chore] == len(groups) for bundle in bundles.values() for chore in bundle)
    columns = [*groups, UNGROUPED] if has_others else groups
    rows = []
    for bundle in bundles.values():
        cells: list[list[tuple[Label, int]]] = [[] for _ in columns]
        for chore, copies in bundle.items():
            cells[column_of[chore]].append((chore, copies))
        rows.append([_cell(shares) for shares in cells])
    return _pandas().DataFrame(rows, _index(list(bundles), "agent"), _index(columns, "group"), dtype=object)


def _index(labels: Sequence[Label], name: str) -> Any:
    return _pandas().Index(list(labels), name=name, tupleize_cols=False)


def _cell(shares: list[tuple[Label, int]]) -> Label:
    # A number alone would come back from a file as a count of copies.
    if len(shares) == 1 and isinstance(shares[0][0], Real):
        return f"{shares[0][1]} × {shares[0][0]}"
    if len(shares) == 1 and shares[0][1] == 1:
        return shares[0][0]
    entries = [str(chore) if copies == 1 else f"{copies} × {chore}" for chore, copies in shares]
    return ("\n" if any("+" in entry for entry in entries) else " + ").join(entries) or None


def is_long(frame: Any) -> bool:
    return {"agent", "chore"} <= set(frame.columns)


def bundles_of(frame: Any, keyword: str, chores: Labels) -> Bundles:
    """From any of the three layouts."""
    bundles: dict[Label, Counter[Label]] = {}
    if is_long(frame):
        counts = (frame[it].tolist() for it in frame.columns if str(it).lower() in ("copies", "count"))
        copies = next(counts, [1] * len(frame))
        for agent, chore, cell in zip(frame["agent"].tolist(), frame["chore"].tolist(), copies):
            bundles.setdefault(agent, Counter())[chore] += _copies(cell, keyword, agent, chore)
        return bundles

    if "agent" in frame.columns and "agent" not in chores.positions:
        frame = frame.set_index("agent")
    columns, rows = of_index(frame.columns), frame.astype(object).to_numpy().tolist()
    is_grid = frame.columns.name == "group" or _has_shifts(columns, rows, chores)
    for agent, row in zip(of_index(frame.index), rows):
        if agent in _COVER:
            continue
        bundle = bundles.setdefault(agent, Counter())
        for column, cell in zip(columns, row):
            if is_blank(cell):
                continue
            if is_grid:
                for chore, times in _entries(cell, column, chores):
                    bundle[chore] += times
            elif times := _copies(cell, keyword, agent, column):
                bundle[column] += times
    return bundles


def _has_shifts(columns: Sequence[Label], rows: list[list[Any]], chores: Labels) -> bool:
    """Text under headings that are chores is a flaw in a matrix, unless it names a chore."""
    texts = [(cell, day) for row in rows for cell, day in zip(row, columns) if isinstance(cell, str)]
    if all(chores.find_stored(column) is None for column in columns):
        return bool(texts)
    entries = (chore for cell, day in texts if not cell.isdigit() for chore, _ in _entries(cell, day, chores))
    return any(chores.find_stored(chore) is not None for chore in entries)


def _copies(cell: Any, keyword: str, agent: Label, chore: Label) -> int:
    try:
        return int(cell) if isinstance(cell, bool) else count(cell)
    except Flaw as flaw:
        message = f"in {keyword}, agent {agent!r} has chore {chore!r}, whose count {flaw}"
        raise InputError(message, agent=agent, chore=chore) from None


def _entries(cell: Any, day: Label, chores: Labels) -> Iterator[tuple[Label, int]]:
    """A cell may leave the day out of a chore's label, as the command's grid does."""

    def known(text: str) -> Label:
        labels = f"{day} {text}", text
        return next((it for it in labels if chores.find_stored(it) is not None), None)

    if not isinstance(cell, str):
        yield cell, 1
        return
    for line in cell.splitlines():
        parts = line.split("+")
        parts = [it for part in parts for it in ([part] if known(part.strip()) else _JOINTS.split(part))]
        for text in map(str.strip, [line] if known(line) else parts):
            counted = None if known(text) else _COPIES.fullmatch(text)
            text, copies = (counted[2], int(counted[1])) if counted else (text, 1)
            if known(text) or text.lower() not in ("", "-", "·", "off"):
                yield known(text) or text, copies
