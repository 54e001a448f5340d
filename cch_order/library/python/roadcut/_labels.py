"""Arguments whose values carry labels, which NumPy would drop in silence. pandas and xarray are never imported."""
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

BY_POSITION = "To have the demand read by position, pass its .to_numpy()"


def as_series(name: str, values: Any) -> Any:
    """A pandas Series, also of a DataFrame's only column or of a DataArray with coordinates. Otherwise None."""
    if hasattr(values, "to_series") and getattr(values, "indexes", None):
        return values.to_series()
    if not hasattr(values, "iloc"):
        return None
    if values.ndim == 1:
        return values
    if values.shape[1] != 1:
        raise ValueError(f"{name} is a table of {values.shape[1]} columns; pass one of them")
    return values.iloc[:, 0]


def labels_of(series: Any) -> list[Hashable]:
    # DataFrame.value_counts() puts even a single column's values into tuples.
    index = series.index.get_level_values(0) if series.index.nlevels == 1 else series.index
    # One missing value turns a column of ids into floats. From 2**53 on, they may have been rounded.
    labels: list[Hashable] = index.tolist()
    if index.dtype.kind == "f":
        if (np.abs(index.dropna()) >= 2**53).any():
            raise ValueError("the index of demand has floats that are too large to be exact; make it of integers")
        return [int(label) if isinstance(label, float) and label.is_integer() else label for label in labels]
    return labels


def check_rows_match(tail: Any, head: Any) -> None:
    """Indexes that merely differ, as those of path[:-1] and path[1:] do, leave no doubt that positions are meant."""
    tails, heads = as_series("tail", tail), as_series("head", head)
    if tails is None or heads is None or tails.index.equals(heads.index):
        return
    if tails.index.is_unique and heads.index.is_unique and tails.index.symmetric_difference(heads.index).empty:
        raise ValueError("tail and head have the same index in different orders. To pair them by label, pass "
                         "head.reindex(tail.index); to pair them by position, pass head.to_numpy()")


def check_order_is_sequence(order: Any) -> None:
    """Iterating over these gives nodes too, but not by rank."""
    if isinstance(order, Mapping):
        is_sequence = all(rank is None or rank == position for position, rank in enumerate(order.values()))
    else:
        is_sequence = not isinstance(order, (set, frozenset)) and not hasattr(order, "columns")
    if not is_sequence:
        raise TypeError(f"order must list the nodes by rising rank, which this {type(order).__name__} does not")
    series = as_series("order", order)
    if series is not None and not series.index.is_monotonic_increasing:
        warnings.warn("order is read by position, although its index is not sorted. Pass its .sort_index() if the "
                      "index holds the ranks, and else its .to_numpy()", stacklevel=3)
