"""The labels of agents, chores or groups, and arguments that have an entry for each."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from . import _arrays
from ._errors import InputError
from ._numbers import Flaw
from ._types import Label, describe, is_array, is_labelled, is_listed, is_series

T = TypeVar("T")

_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d+)?(Z|[+-]\d\d:\d\d)?)?")


def labels_of(entries: Any) -> Sequence[Label]:
    """The keys of a mapping, the index of a Series, or the positions of a sequence."""
    if is_series(entries):
        return of_index(entries.index)
    return tuple(entries) if is_labelled(entries) else range(len(entries))


def of_index(index: Any) -> Sequence[Label]:
    """The labels of a pandas Index, as Python's own objects."""
    if type(index).__name__ == "RangeIndex":
        return range(index.start, index.stop, index.step)
    if index.nlevels == 1 and (index := index.get_level_values(0)).hasnans:
        raise InputError(f"the label at position {index.isna().argmax()} of an index is missing")
    return tuple(index.tolist())


def _as_text(label: Label) -> str:
    """What is left of a label in JSON. A date has one text, whatever its type and precision."""
    text = str(label)
    if not (date := _DATE.fullmatch(text)):
        return text
    day, time, seconds, fraction, zone = date.groups("")
    return f"{day} {time or '00:00'}{seconds or ':00'}{fraction.rstrip('.0')}{zone.replace('Z', '+00:00')}"


def _folded(label: Label) -> str:
    """Without case, outer spaces, and the apostrophe that keeps a spreadsheet from converting a cell."""
    return str(label).strip().removeprefix("'").casefold()


def _unique_positions(texts: list[str]) -> dict[str, int]:
    times = Counter(texts)
    return {text: position for position, text in enumerate(texts) if times[text] == 1}


class Labels:
    """The labels of one side, in order. None comes twice."""

    def __init__(self, side: str, labels: Sequence[Label]) -> None:
        self.side = side
        self.labels = labels

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def positions(self) -> dict[Label, int]:
        return dict(zip(self.labels, range(len(self))))

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return _unique_positions([_as_text(label) for label in self.labels])

    @cached_property
    def _by_folded_text(self) -> dict[str, int]:
        return _unique_positions([_folded(label) for label in self.labels])

    def find_stored(self, label: Label) -> int | None:
        """The position of a label that may have changed in storage, as 7 does to "7" and "Ann" to "ann"."""
        position = self.positions.get(label)
        if position is None:
            position = self._by_text.get(_as_text(label))
        return self._by_folded_text.get(_folded(label)) if position is None else position

    def position(self, label: Label, where: str) -> int:
        try:
            return self.positions[label]
        except KeyError:
            raise self.error(f"{where} names", label, ", which is unknown") from None
        except TypeError:
            raise self.error(f"{where} names", label, ", which is not hashable") from None

    def error(self, before: str, label: Label, after: str = "") -> InputError:
        """An error that names one of this side between two parts of a sentence."""
        culprit = {self.side: label} if self.side in ("agent", "chore") else {}
        return InputError(f"{before} {self.side} {label!r}{after}", **culprit)

    def require_distinct(self, labels: Sequence[Label], where: str) -> None:
        try:
            if isinstance(labels, range) or len(set(labels)) == len(labels):
                return
        except TypeError as error:
            raise InputError(f"{where} has a label that is not hashable: {error}") from None
        repeated = next(label for label, times in Counter(labels).items() if times > 1)
        raise self.error(f"{where} has", repeated, " more than once")

    def aligned(self, entries: Any, where: str, unknown: str = "which is unknown") -> Any:
        """The entries of a sequence, a mapping or a Series, as a sequence or an array in this order."""
        if not is_labelled(entries):
            if len(entries) != len(self):
                raise InputError(
                    f"{where} has length {len(entries)}, but the number of {self.side}s is {len(self)}"
                )
            return entries if is_array(entries) or isinstance(entries, Sequence) else list(entries)

        labels = labels_of(entries)
        values = _arrays.of_pandas(entries) if is_series(entries) else list(entries.values())
        if labels == self.labels:
            return values
        self.require_distinct(labels, where)
        by_label = dict(zip(labels, values))
        for label in labels:
            if label not in self.positions:
                raise self.error(f"{where} names", label, f", {unknown}")
        for label in self.labels:
            if label not in by_label:
                raise self.error(f"{where} has no entry for", label)
        return [by_label[label] for label in self.labels]

    def counts(self, given: Any, keyword: str, read: Callable[[Any], int]) -> bytes:
        """A word for each, from one value for all or from an entry for each."""
        if not has_entries(given):
            return array("Q", [scalar(given, keyword, read)]).tobytes() * len(self)
        entries = self._entries(given, keyword)
        if is_array(entries) and (plain := _arrays.as_words(entries)) is not None:
            return plain
        return array("Q", self._read(entries, keyword, read)).tobytes()

    def each(self, given: Any, keyword: str, read: Callable[[Any], T]) -> list[T]:
        """Like `counts`, for values of any type."""
        if not has_entries(given):
            return [scalar(given, keyword, read)] * len(self)
        return self._read(self._entries(given, keyword), keyword, read)

    def _entries(self, given: Any, keyword: str) -> Any:
        if is_series(given) and given.hasnans:
            # pandas stores None as NaN or NA.
            given = given.astype(object).where(given.notna(), None)
        return self.aligned(given, keyword)

    def _read(self, entries: Any, keyword: str, read: Callable[[Any], T]) -> list[T]:
        values: list[T] = []
        try:
            for entry in entries:
                values.append(read(entry))
        except Flaw as flaw:
            raise self.error(f"{keyword} for", self.labels[len(values)], f" {flaw}") from None
        return values


def has_entries(given: Any) -> bool:
    return is_listed(given) or is_labelled(given)


def scalar(given: Any, keyword: str, read: Callable[[Any], Any]) -> Any:
    """Reads an argument that is one number."""
    if getattr(given, "ndim", 0):
        raise InputError(f"{keyword} cannot be {describe(given)}")
    try:
        return read(given)
    except Flaw as flaw:
        raise InputError(f"{keyword} {flaw}") from None


def is_blank(label: Label) -> bool:
    """None, or what pandas puts in its place: NA, or a NaN or NaT, which differs from itself."""
    return label is None or type(label).__name__ == "NAType" or bool(label != label)  # noqa: PLR0124
