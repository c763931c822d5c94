"""What the arguments may be: for type checkers, and at run time.

NumPy, SciPy and pandas are never imported to find out. Whoever passes one of their objects has done that.
"""

import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any, Literal, Protocol, SupportsFloat, TypeAlias


class Array(Protocol):
    """A NumPy array, or a pandas Series or DataFrame."""

    def __array__(self) -> Any: ...


class Sparse(Protocol):
    """A SciPy sparse matrix or array."""

    def tocoo(self) -> Any: ...


Label: TypeAlias = Any
Row: TypeAlias = Sequence[SupportsFloat] | Mapping[Label, SupportsFloat] | Array
Costs: TypeAlias = Sequence[Row] | Mapping[Label, Row] | Array | Sparse
Values: TypeAlias = Literal["costs", "availability", "scores", "goods"]
Newcomers: TypeAlias = Literal["mean", "zero"]
Numbers: TypeAlias = SupportsFloat | Row
Limits: TypeAlias = (
    SupportsFloat | Sequence[SupportsFloat | None] | Mapping[Label, SupportsFloat | None] | Array | None
)
Groups: TypeAlias = Sequence[Label] | Mapping[Label, Label] | Array
Days: TypeAlias = Sequence[Label] | Array
Chores: TypeAlias = Collection[Label] | Array
Progress: TypeAlias = Callable[[int], object]


def _is_from(module: str, name: str, value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_array(value: object) -> bool:
    return _is_from("numpy", "ndarray", value)


def is_frame(value: object) -> bool:
    return _is_from("pandas", "DataFrame", value)


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def is_series(value: object) -> bool:
    return _is_from("pandas", "Series", value)


def is_labelled(value: object) -> bool:
    """Whether its entries go by label."""
    return isinstance(value, Mapping) or is_series(value)


def is_listed(value: object) -> bool:
    """Whether its entries go by position."""
    if isinstance(value, list | tuple):
        return True
    if isinstance(value, str | bytes | bytearray | AbstractSet) or is_labelled(value):
        return False
    return isinstance(value, Collection) and getattr(value, "ndim", 1) == 1


def describe(value: object) -> str:
    """What something is, for a message that refuses it."""
    shape = getattr(value, "shape", ())
    return f"{type(value).__name__} of shape {shape}" if shape else type(value).__name__
