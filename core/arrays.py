"""Names for the array types that the numerical code passes around, and runs in an array."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def runs_of(flags: ArrayLike) -> list[list[int]]:
    """The start and the stop of each run of true values."""
    edges: list[list[int]] = np.flatnonzero(np.diff(np.r_[0, flags, 0])).reshape(-1, 2).tolist()
    return edges
