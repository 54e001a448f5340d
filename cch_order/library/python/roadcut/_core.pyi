from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

_Ids = NDArray[np.uint32]

DEFAULT_DEMAND_SHARE: float
DEFAULT_IMBALANCE: float
VERSION: str


class Cancelled(RuntimeError):
    ...


class Control:
    def cancel(self) -> None: ...
    def share(self) -> float: ...


class Preset:
    __members__: ClassVar[dict[str, "Preset"]]


def cch_order(node_count: int, tail: _Ids, head: _Ids, preset: Preset, seed: int, threads: int,
              demand: NDArray[np.float32], demand_share: float, control: Control, /) -> bytes: ...


def evaluate(node_count: int, tail: _Ids, head: _Ids, order: _Ids, demand: NDArray[np.float32], /) -> dict[str, float]:
    ...


def separate(node_count: int, tail: _Ids, head: _Ids, imbalance: float, seed: int, threads: int, control: Control,
             /) -> bytes: ...
