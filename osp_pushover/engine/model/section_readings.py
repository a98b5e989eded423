"""Reading the deformations and forces of many elements' sections, in as few calls as can be."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np

from osp_pushover.arrays import Floats


class SectionReadings:
    """The readings of some `frames`, section by section, and then one for each of some `bars`.

    `orders` has the number of readings in each section of each frame, and `start` each element's
    first place among all the readings.
    """

    def __init__(self, ops: Any, orders: dict[int, Sequence[int]], bars: Sequence[int]) -> None:
        self.ops, self._frames, self._bars = ops, list(orders), bars
        widths = [*map(sum, orders.values()), *[1] * len(bars)]
        self.start = dict(zip([*orders, *bars], accumulate(widths, initial=0), strict=False))
        # Each section gives all its deformations and then all its forces, and so does a bar.
        sizes = np.array([*chain(*orders.values()), *[1] * len(bars)], dtype=int)
        self._deformations = np.arange(sizes.sum()) + np.repeat(np.cumsum(sizes) - sizes, sizes)
        self._forces = self._deformations + np.repeat(sizes, sizes)

    def read(self) -> tuple[Floats, Floats]:
        """Return the present deformations and forces."""
        response = self.ops.eleResponse
        rows = [response(tag, "section", "forceAndDeformation") for tag in self._frames]
        rows += [
            response(tag, what) for tag in self._bars for what in ("deformation", "axialForce")
        ]
        values = np.fromiter(chain.from_iterable(rows), float, 2 * len(self._forces))
        return values[self._deformations], values[self._forces]
