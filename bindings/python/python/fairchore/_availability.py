"""Reads who is available: a chore costs 1 to whoever is, and is forbidden to the others."""

import math
import reprlib
from typing import Any

from ._numbers import Flaw, Missing, exact

_YES = frozenset(["1", "x", "y", "yes", "true", "✓", "✔"])
_NO = frozenset(["0", "", "-", "n", "no", "false"])


class Availability:
    """The cost for each cell of one table."""

    def __init__(self) -> None:
        self._are_crosses: set[bool] = set()

    def __call__(self, cell: Any) -> float:
        if not _says_yes(cell):
            return math.inf
        self._are_crosses.add(isinstance(cell, str) and cell.strip() in ("x", "X"))
        if len(self._are_crosses) > 1:
            raise Flaw("is not like the earlier ticks, so 'x' could mean yes or no")
        return 1.0


def _says_yes(cell: Any) -> bool:
    if isinstance(cell, str):
        if (word := cell.strip().lower()) in _YES or word in _NO:
            return word in _YES
    elif type(cell).__name__ in ("bool", "bool_"):
        return bool(cell)
    else:
        try:
            if (number := exact(cell)) in (0, 1):
                return number == 1
        except Missing:
            return False
    raise Flaw(f"is {reprlib.repr(cell)}, not True, False, 1 or 0")


def of_array(array: Any) -> Any:
    """The flat array of costs, unless its cells must be read one by one."""
    import numpy as np

    if type(array) is np.ndarray and array.dtype.kind in "biuf":
        available = array == 1
        if (available | (array == 0) | np.isnan(array)).all():
            return np.where(available, 1.0, np.inf).ravel()
    return None
