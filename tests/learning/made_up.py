"""Made-up histories of buildings with air, walls and perhaps a heated floor."""

from dataclasses import dataclass

import numpy as np

from custom_components.slotwise.learning.samples import Samples
from custom_components.slotwise.loads.thermal.physics import default_fit
from custom_components.slotwise.loads.thermal.settings import RoomSettings
from dev.simulation.rooms import Fabric

TICK_H = 1 / 12


def form(area_m2, insulation="average"):
    return default_fit(RoomSettings(units=(), area_m2=area_m2, insulation=insulation))


@dataclass(frozen=True)
class MadeUp:
    """A building with an electric heater, which modulates or has an on/off thermostat."""

    fabric: Fabric
    power_kw: float
    day_c: float = 21
    night_c: float = 17
    modulates: bool = False
    outdoor_c: float = 3
    weather_k: float = 3
    # Heat that nothing measures, as from pipes or neighbours.
    hidden_kw: float = 0

    @property
    def full_kw(self):
        return np.array([self.power_kw, 0, 0])

    def _step(self, state_c, heat_kw, gains_kw, outdoor_c):
        air_c, walls_c, floor_c = state_c
        fabric = self.fabric
        if fabric.floor_kwh_per_k:
            given_kw = fabric.floor_kw_per_k * (floor_c - air_c)
            floor_c += TICK_H * (heat_kw - given_kw) / fabric.floor_kwh_per_k
            heat_kw = given_kw
        stored_kw = fabric.inner_kw_per_k * (air_c - walls_c)
        lost_kw = fabric.loss_kw_per_k * (air_c - outdoor_c)
        air_c += TICK_H * (heat_kw + gains_kw - stored_kw - lost_kw) / fabric.air_kwh_per_k
        return air_c, walls_c + TICK_H * stored_kw / fabric.walls_kwh_per_k, floor_c

    def rise_c(self, hours):
        """Return what so many hours at full power really add."""
        state_c = (0, 0, 0)
        for _ in range(round(hours / TICK_H)):
            state_c = self._step(state_c, self.power_kw, 0, 0)
        return state_c[0]

    def history(self, days, seed=0):
        """Live for some days, after four to settle."""
        random = np.random.default_rng(seed)
        fabric = self.fabric
        hours = np.arange(0, (days + 4) * 288) * TICK_H

        def wandering(every_h):
            knots = np.arange(0, hours[-1] + every_h, every_h)
            return np.interp(hours, knots, random.normal(size=len(knots)))

        noon = -np.cos(hours * np.pi / 12)
        outdoor_c = self.outdoor_c + self.weather_k * (wandering(36) + 0.7 * noon)
        sun = 0.3 * (noon - 0.4).clip(0) * (1 + wandering(24) / 2).clip(0)
        people = (1 + (hours % 24 > 17) + wandering(3) / 2).clip(0)
        gains_kw = self.hidden_kw + fabric.people_kw * people + fabric.windows_m2 * sun
        setpoints_c = np.where(abs(hours % 24 - 14) < 8, self.day_c, self.night_c)
        state_c = (self.day_c,) * 3
        share = 0.0
        learned = 0.4
        rows = []
        for setpoint_c, gain_kw, outside_c in zip(
            setpoints_c.tolist(), gains_kw.tolist(), outdoor_c.tolist(), strict=True
        ):
            short_k = setpoint_c - state_c[0]
            if self.modulates:
                learned = min(max(learned + short_k * TICK_H / 8, 0), 1)
                share = min(max(learned + short_k / 2, 0), 1)
            elif abs(short_k) > 0.25:
                share = float(short_k > 0)
            state_c = self._step(state_c, share * self.power_kw, gain_kw, outside_c)
            rows.append((state_c[0], share * self.power_kw))
        air_c, heat_kw = np.array(rows).T
        read_c = np.round(air_c + random.normal(0, 0.03, len(hours)), 1)
        ticks = np.column_stack([read_c, outdoor_c, sun, heat_kw, 0 * hours, 0 * hours])
        means = ticks[4 * 288 :].reshape(-1, 3, 6).mean(axis=1)
        return Samples(
            start_s=0,
            temperature_c=means[:, 0],
            outdoor_c=means[:, 1],
            sun=means[:, 2],
            input_kw=means[:, 3:],
        )
