"""A tank's history, in finer steps than a room's, and with what its own thermostat was told."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from homeassistant.core import HomeAssistant
import numpy as np

from ...devices.water_heater import TankUnit
from ...learning.tank_heater import HeaterFit
from ...learning.tank_history import STEP_H, TankHistory
from ...sources.recorded import async_states
from .equipment import Equipment
from .sample_log import ThermalLog


class TankLog(ThermalLog):
    """Its columns are the series of a TankHistory."""

    step_s = STEP_H * 3600
    columns = 6
    # What was known before it began. Each fit starts from that, so that hindsight can mend one.
    earlier: HeaterFit | None = None
    _latest: Sequence[float | None] = (None,) * columns

    def note(self, now: datetime, values: Sequence[float | None]) -> None:
        """Also keep the readings as they are."""
        super().note(now, values)
        self._latest = values

    def history(self, since: datetime, now: datetime, step_k: float) -> TankHistory:
        """Return the steps from a moment on. The last is the present."""
        first, rows = self.rows(since, now)
        present = np.array(self._latest, dtype=np.float64)
        # A plan is made just before a step ends, which then counts as whole.
        if now.timestamp() % self.step_s > self.step_s / 2:
            rows = np.vstack([rows, present])
        rows[-1] = present
        reading_c, enabled, setpoint_c, own_c, drawn, at_home = rows.T
        return TankHistory(
            start_s=first * self.step_s,
            step_k=step_k,
            reading_c=reading_c,
            enabled=enabled,
            setpoint_c=setpoint_c,
            own_c=own_c,
            drawn=drawn,
            at_home=at_home,
        )

    async def async_seed(
        self,
        hass: HomeAssistant,
        equipment: Equipment,
        unit: TankUnit | None,
        thermometers: Sequence[str],
        span: tuple[datetime, datetime],
    ) -> None:
        """Read the recorder."""
        since, now = span
        first = int(since.timestamp() // self.step_s) + 1
        edges_s = self.step_s * np.arange(first, now.timestamp() // self.step_s + 1)
        rows = np.full((len(edges_s) - 1, self.columns), np.nan)
        rows[:, 0] = await equipment.async_past_c(thermometers, edges_s, since, now)
        if unit is not None and unit.entity_id:
            past = partial(async_states, hass, unit.entity_id, since, now)
            rows[:, 1] = (await past(unit.enabled)).per_slot(edges_s)
            if unit.shows_setpoint:
                rows[:, 2] = (await past(unit.setpoint_c)).per_slot(edges_s)
            if unit.measures and unit.entity_id not in thermometers:
                rows[:, 3] = await equipment.async_past_c([unit.entity_id], edges_s, since, now)
        if any(equipment.meters):
            drawn_kw = (await equipment.async_past_kw(edges_s, since, now)).sum(axis=1)
            rows[:, 4] = drawn_kw / equipment.units[0].power_kw
        rows[:, 5] = 1
        self.seed(first, rows)
