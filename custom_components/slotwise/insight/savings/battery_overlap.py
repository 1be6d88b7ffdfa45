"""What the loads seem to save, but a battery in self-use would have evened out anyway."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...planner import Battery
from ..history import Slot
from .baseline import self_consumption, stored_price, wear


@dataclass(kw_only=True)
class Overlap:
    """The battery in self-use beside the loads as they ran, and beside their baselines.

    This record is a stored format.
    """

    planned_kwh: float | None = None
    unplanned_kwh: float | None = None
    # What the difference of the two charges has been counted as so far.
    stored_worth: float = 0.0

    def settle(
        self, battery: Battery, slots: Sequence[Slot], drawn_kwh: float, price: float
    ) -> tuple[float, float]:
        """Return how much more it gains beside the baselines, and its kWh beside the real loads.

        The last of `slots` has just ended. The others are gone through again, since a baseline
        is only known once the load has run.
        """
        if self.planned_kwh is None or self.unplanned_kwh is None:
            self.planned_kwh = battery.initial_kwh
            self.unplanned_kwh = battery.initial_kwh
        slots[-1].baseline_soc_kwh = self.unplanned_kwh
        lost, beside_kwh, self.planned_kwh = _self_use(
            battery, self.planned_kwh, slots[-1], drawn_kwh
        )
        more = -lost
        soc_kwh = None
        for slot in slots:
            if slot.baseline_soc_kwh is None:
                continue
            slot.baseline_soc_kwh = slot.baseline_soc_kwh if soc_kwh is None else soc_kwh
            gain, slot.baseline_battery_kwh, soc_kwh = _self_use(
                battery, slot.baseline_soc_kwh, slot, slot.baseline_kwh
            )
            more = more + gain - slot.baseline_gain
            slot.baseline_gain = gain
        self.unplanned_kwh = soc_kwh or 0.0
        before = self.stored_worth
        self.stored_worth = (self.unplanned_kwh - self.planned_kwh) * stored_price(battery, price)
        return more + self.stored_worth - before, beside_kwh


def _self_use(
    battery: Battery, soc_kwh: float, slot: Slot, loads_kwh: float
) -> tuple[float, float, float]:
    """Return what the battery gains in a slot, the kWh that it draws, and its charge after."""
    house_kwh = slot.unmanaged_kwh + loads_kwh
    drawn_kwh, soc_kwh = self_consumption(battery, soc_kwh, house_kwh, slot.watched_s / 3600)
    gain = slot.bill(house_kwh) - slot.bill(house_kwh + drawn_kwh) - wear(battery, drawn_kwh)
    return gain, drawn_kwh, soc_kwh
