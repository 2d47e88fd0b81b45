"""Names for the kinds of array that formulas pass around, and a way to unroll lists of lists."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def expanded(sizes: Integers) -> tuple[Integers, Integers]:
    """For sizes 2 and 3: the owners 0 0 1 1 1, and the positions within them 0 1 0 1 2."""
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]
