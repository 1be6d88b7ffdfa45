"""What is known of a room's modulating units: their heat for each kW, and their response."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from ...learning.lag import lagged
from ...learning.part_load import PartLoad, learn_part_load
from ...learning.response import Change, Response, learn_response
from ...learning.room_model import RoomFit
from ...learning.samples import STEP_H, Samples
from ...planner import Floats
from .equipment import HEAT_PUMP, HEATER, Equipment
from .physics import output_factors
from .sample_log import STEP_S
from .steering import Steering

LEAST_STEPS = 8
# Without a model, the mean of so many steps stands in for the mass.
SMOOTHED_STEPS = 16


class ModulatingModel:
    """The log holds what the units drew. A room's model takes the heat that they gave."""

    def __init__(self, equipment: Equipment) -> None:
        """Follow the equipment as it changes."""
        self._equipment = equipment

    @property
    def metered(self) -> bool:
        """Whether every modulating unit has a meter."""
        return all(self._equipment.meters[index] for index in self._equipment.gentle)

    @property
    def _rated_kw(self) -> Floats:
        return np.maximum(self._equipment.gentle_kw, 1e-9)

    def _power_shares(self, input_kw: Floats, outdoor_c: Floats) -> Floats:
        return input_kw / output_factors(outdoor_c) / self._rated_kw

    def _heat_shares(self, input_kw: Floats, outdoor_c: Floats) -> Floats:
        equipment = self._equipment
        shares = self._power_shares(input_kw, outdoor_c) / equipment.power_factors(outdoor_c)
        heat_shares = equipment.part_load.heat_share(shares)
        heat_shares[:, HEATER] = shares[:, HEATER]
        return heat_shares

    def heat_input_kw(self, input_kw: Floats, outdoor_c: Floats) -> Floats:
        """Turn logged inputs into the power that would give the same heat at full load."""
        if not self.metered:
            return np.full_like(input_kw, np.nan)
        outdoor_c = np.nan_to_num(outdoor_c)
        shares = self._heat_shares(input_kw, outdoor_c)
        heat_kw = shares * self._rated_kw * output_factors(outdoor_c)
        return np.where(self._equipment.gentle_kw > 0, heat_kw, input_kw)

    def as_heat(self, samples: Samples) -> Samples:
        """Do the same for samples."""
        return replace(samples, input_kw=self.heat_input_kw(samples.input_kw, samples.outdoor_c))

    def heat_share(self, input_kw: Floats, outdoor_c: Floats) -> Floats:
        """Return the share of their full heat that logged inputs stand for."""
        shares = self._heat_shares(input_kw, np.nan_to_num(outdoor_c))
        return np.asarray(shares[:, self._equipment.gentle_kw > 0].sum(axis=1))

    def power_kw(self, heat_share: float, column: int, outdoor_c: float) -> float:
        """Return what a share of one heat source's full heat takes."""
        equipment = self._equipment
        share = np.array(heat_share)
        if column != HEATER:
            share = equipment.part_load.power_share(share)
        factor = equipment.power_factors(np.array([outdoor_c]))[0, column]
        return float(share * factor * equipment.gentle_kw[column])

    def learn_part_load(self, samples: Samples, fit: RoomFit) -> PartLoad:
        """Learn the efficiency. Cooling keeps to what heating has shown."""
        part_load = self._equipment.part_load
        if not self._equipment.gentle_kw[HEAT_PUMP]:
            return part_load
        outdoor_c = np.nan_to_num(samples.outdoor_c)
        shares = self._power_shares(samples.input_kw, outdoor_c)[:, HEAT_PUMP]
        shares /= self._equipment.power_factors(outdoor_c)[:, HEAT_PUMP]
        shares *= part_load.power_factor(outdoor_c)
        return learn_part_load(self.as_heat(samples), shares, HEAT_PUMP, fit, part_load)

    def learn_response(
        self, samples: Samples, steering: Steering, changes: list[Change]
    ) -> Response:
        """Learn from the meter what the shifts did."""
        shares = self.heat_share(samples.input_kw, samples.outdoor_c)
        # A temperature is missing where a window was open.
        shares[np.isnan(samples.temperature_c)] = np.nan
        return learn_response(
            [Change(datetime.min.replace(tzinfo=UTC), 0.0), *changes],
            samples.start_s,
            shares,
            steering.guess,
            smallest=steering.smallest,
            even=steering.even,
        )


def own_temperature_c(
    samples: Samples, steering: Steering, response: Response, full_k_per_h: float
) -> float | None:
    """Return where the unit would hold the room by itself: the mean, less what shifts did."""
    known = np.flatnonzero(np.isfinite(samples.temperature_c))
    if len(known) < LEAST_STEPS:
        return None
    temperature_c = samples.temperature_c[known]
    kicks = response.kick(steering.past_shifts(samples.start_s + STEP_S * (known + 0.5)))
    rise_k_per_h = (temperature_c[-1] - temperature_c[0]) / max(len(known) * STEP_S / 3600, 24)
    settles_in_h = steering.settles_in_h(response, abs(full_k_per_h))
    return float(temperature_c.mean() - settles_in_h * (kicks.mean() * full_k_per_h - rise_k_per_h))


def without_air(fit: RoomFit, usual_kw: Floats) -> RoomFit:
    """Return a model in which the air stands as far above the mass as it usually does."""
    *heating, sun = fit.fast
    gains_c = fit.gains_c + float(usual_kw @ heating)
    return replace(fit, fast=[*[0.0] * len(heating), sun], gains_c=gains_c)


def of_mass(
    fit: RoomFit | None, past: Samples, usual_kw: Floats, measured_c: float
) -> tuple[Samples, float]:
    """Return the history and the temperature that the room would show under its usual heating."""
    if fit is None:
        recent_c = past.temperature_c[-SMOOTHED_STEPS:]
        return past, float(np.mean([*recent_c[np.isfinite(recent_c)], measured_c]))
    lifts_c = np.nan_to_num((past.input_kw - usual_kw) @ fit.fast[:-1])
    hours = np.full(len(lifts_c), STEP_H)
    air_k = lagged(lagged(lifts_c, hours, fit.lag_h), hours, fit.fast_h)
    return replace(past, temperature_c=past.temperature_c - air_k), measured_c - float(air_k[-1])
