"""How each agent sees the others' bundles."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from . import _display
from ._types import Label


@dataclass(frozen=True)
class Comparison:
    """Two bundles at the costs of `agent`, each over its holder's weight.

    Attributes:
        own: The load of `agent`.
        theirs: What the bundle of `other` counts as. A chore that is forbidden to `agent` counts as in
            `JustifiedEnvy`, and this is None if no ratio of costs converts it.
        dropped: The costliest chore of `agent`; or the good of `other` that `agent` values most. None if there
            is none.
        trimmed: `own` without one copy of that chore; or `theirs` without one copy of that good.
        forbidden: A chore of `other` that `agent` cannot do, or None.
        verdict: "envy_free"; "up_to_one" if the envy ends without `dropped`; "justified" for justified envy,
            which for goods is any that remains; and otherwise "unjustified".
    """

    agent: Label
    other: Label
    own: Fraction
    theirs: Fraction | None
    dropped: Label
    trimmed: Fraction
    forbidden: Label
    verdict: str


class Explanation(list[Comparison]):
    """A list of comparisons that shows as a table. `pandas.DataFrame(explanation)` has a row for each."""

    def __init__(self, comparisons: Iterable[Comparison], are_goods: bool) -> None:
        super().__init__(comparisons)
        self._are_goods = are_goods

    def __repr__(self) -> str:
        return _display.of_comparisons(self, self._are_goods).text()

    def _repr_html_(self) -> str:
        return _display.of_comparisons(self, self._are_goods).html()
