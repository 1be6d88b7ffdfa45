"""What a replay asks of each load that it moves."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ..planner import Floats, Load, LoadPlan, Site
from .history import History

HORIZON_H = 36
# The real plan has quarter-hours, so an hour can be used in this many parts.
PARTS = 4


class Player(ABC):
    """One load through one unbroken stretch of hours. Its needs are read from its meter."""

    def __init__(self, history: History, load_id: str, stretch: range) -> None:
        """Take the load's past use."""
        self.history = history
        self.id = load_id
        self.stretch = stretch
        self.past_kw: Floats = np.nan_to_num(history.loads_kw[load_id]).clip(min=0)
        # The part of that which is planned. The rest stays in the house's own use.
        self.moved_kw: Floats = np.zeros(history.hours)
        # The hours at which a need becomes known.
        self.arrivals: Collection[int] = ()

    @abstractmethod
    def need(self, now: int, site: Site) -> Load | None:
        """Return what is left to do, as far as it is known."""

    @abstractmethod
    def run(self, now: int, plan: LoadPlan | None, slot: int, room_kw: float) -> float:
        """Live through an hour, and return the power. It passes `room_kw` only where it must."""

    def settle(self, now: int) -> float:
        """Return the kWh that it has stored since the last call, beyond what it really did."""
        return 0.0


@dataclass(frozen=True, kw_only=True)
class LoadModel(ABC):
    """A load's settings and what it has learned, apart from its device."""

    id: str
    name: str

    @abstractmethod
    def player(self, history: History, stretch: range) -> Player:
        """Begin a stretch."""
