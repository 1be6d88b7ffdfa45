"""Prefill the site's grid power and phases from a meter that we know."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
import re
from typing import Any

from homeassistant.const import ATTR_RESTORED
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_EXPORT_POWER, CONF_GRID_POWER, CONF_PHASE_ENTITIES
from ..sources.energy_dashboard import async_energy_sources

CONF_GRID_PHASES = "grid_phases"


@dataclass(frozen=True, kw_only=True)
class Meter:
    """A kind of meter. Sensors are patterns for the end of a unique id, with `{}` for a phase."""

    domain: str
    # The devices' model ids, where the integration's other devices have the same sensors.
    models: tuple[str, ...] = ()
    # A P1 port is always on the grid connection. Any other meter may measure anything.
    is_p1: bool = False
    power: str | None = None
    export_power: str | None = None
    phases: tuple[str, str, str] = ("1", "2", "3")
    phase_power: str
    phase_current: str
    whole_amperes: bool = False
    unsigned_currents: bool = True
    # The sensors by which the dashboard can point at the whole meter, and at one of its clamps.
    totals: str | None = ".*"
    clamp: str | None = None


HOMEWIZARD_P1 = Meter(
    domain="homewizard",
    models=("HWE-P1",),
    is_p1=True,
    power="_active_power_w",
    phase_power="_active_power_l{}_w",
    phase_current="_active_current_l{}_a",
    unsigned_currents=False,
)
METERS = (
    Meter(
        domain="dsmr",
        is_p1=True,
        power="_current_electricity_usage",
        export_power="_current_electricity_delivery",
        # It is 0 during export, which the current would pass off as a load.
        phase_power="_instantaneous_active_power_l{}_positive",
        phase_current="_instantaneous_current_l{}",
        whole_amperes=True,
    ),
    HOMEWIZARD_P1,
    replace(
        HOMEWIZARD_P1,
        models=("HWE-KWH1", "HWE-KWH3", "SDM230-wifi", "SDM630-wifi"),
        is_p1=False,
    ),
    # Pro 3EM and 3EM Gen3.
    Meter(
        domain="shelly",
        power="-em:0-total_act_power",
        phases=("a", "b", "c"),
        phase_power="-em:0-{}_act_power",
        phase_current="-em:0-{}_current",
        totals="-em(data)?:0-total_.*",
        clamp="-em(data)?:0-{}_.*",
    ),
    # The same in their monophase profile, which has no total.
    Meter(
        domain="shelly",
        phases=("0", "1", "2"),
        phase_power="-em1:{}-power_em1",
        phase_current="-em1:{}-current_em1",
        totals=None,
        clamp="-em1(data)?:{}-.*",
    ),
    # The first 3EM, which has none either.
    Meter(
        domain="shelly",
        phases=("0", "1", "2"),
        phase_power="-emeter_{}-power",
        phase_current="-emeter_{}-current",
        totals=None,
        clamp="-emeter_{}-.*",
    ),
)


@dataclass(frozen=True)
class _Installed:
    """A meter in this home, with the sensors of its config entry."""

    meter: Meter
    sensors: Sequence[er.RegistryEntry]

    def matching(self, pattern: str | None, phase: str = "") -> list[er.RegistryEntry]:
        if pattern is None:
            return []
        ending = re.compile(f"{pattern.format(phase)}$")
        return [sensor for sensor in self.sensors if ending.search(sensor.unique_id)]

    def usable(self, pattern: str | None, phase: str = "") -> er.RegistryEntry | None:
        """Return a sensor, unless someone chose to disable it or its device."""
        allowed = (None, er.RegistryEntryDisabler.INTEGRATION)
        sensors = self.matching(pattern, phase)
        return next((sensor for sensor in sensors if sensor.disabled_by in allowed), None)

    def measures(self, phase: str) -> bool:
        patterns = (self.meter.phase_power, self.meter.phase_current)
        return any(self.matching(pattern, phase) for pattern in patterns)

    def phases_among(self, entity_ids: set[str]) -> list[str]:
        """Return the phases that some entities stand for."""

        def named(pattern: str | None, phase: str = "") -> bool:
            return any(sensor.entity_id in entity_ids for sensor in self.matching(pattern, phase))

        if named(self.meter.totals):
            return list(self.meter.phases)
        return [phase for phase in self.meter.phases if named(self.meter.clamp, phase)]


def _sensors(hass: HomeAssistant, entry_id: str, meter: Meter) -> list[er.RegistryEntry]:
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry_id)
    if meter.models and not any(device.model_id in meter.models for device in devices):
        return []
    entries = er.async_entries_for_config_entry(er.async_get(hass), entry_id)
    return [entry for entry in entries if entry.domain == "sensor"]


def _is_there(hass: HomeAssistant, found: _Installed) -> bool:
    """Tell a meter from the sensors that the registry keeps of a Shelly's earlier profile."""
    meter = found.meter
    sensors = found.matching(meter.power) + found.matching(meter.export_power)
    for phase in meter.phases:
        sensors += found.matching(meter.phase_power, phase)
        sensors += found.matching(meter.phase_current, phase)
    states = (hass.states.get(sensor.entity_id) for sensor in sensors)
    return any(state and ATTR_RESTORED not in state.attributes for state in states)


def _installed(hass: HomeAssistant) -> list[_Installed]:
    candidates = (
        _Installed(meter, _sensors(hass, entry.entry_id, meter))
        for meter in METERS
        for entry in hass.config_entries.async_loaded_entries(meter.domain)
    )
    return [item for item in candidates if _is_there(hass, item)]


def _power_ids(grids: Iterable[Mapping[str, Any]]) -> set[str]:
    """Return the dashboard's power sensors, and those that it joins or inverts to make them."""
    return {
        entity_id
        for grid in grids
        for entity_id in (grid.get("stat_rate"), *grid.get("power_config", {}).values())
        if entity_id
    }


def _grid_meter(
    hass: HomeAssistant, grids: Sequence[Mapping[str, Any]], grid_power_id: str | None
) -> tuple[_Installed, Sequence[str]] | None:
    """Return the meter on the grid connection and its phases there, unless that is in doubt."""
    installed = _installed(hass)
    powers = _power_ids(grids) | ({grid_power_id} if grid_power_id else set())
    energies = {
        entity_id
        for grid in grids
        for key in ("stat_energy_from", "stat_energy_to")
        if (entity_id := grid.get(key))
    }
    by_power = [item for item in installed if item.phases_among(powers)]
    by_energy = [item for item in installed if item.phases_among(energies)]
    p1_meters = [item for item in installed if item.meter.is_p1]
    candidates = by_power or by_energy or p1_meters
    if len(candidates) != 1:
        return None
    (found,) = candidates
    return found, found.phases_among(powers | energies) or found.meter.phases


def _power_answers(
    found: _Installed, phases: Sequence[str], grid_power_id: str | None
) -> dict[str, str]:
    meter = found.meter
    # A Shelly's other clamps may be on a heat pump or the solar panels.
    if len(phases) == 1:
        power = found.usable(meter.phase_power, phases[0])
    else:
        power = found.usable(meter.power) if len(phases) == len(meter.phases) else None
    # Any other grid power is signed already, and export would be taken off it twice.
    if power is None or grid_power_id not in (None, power.entity_id):
        return {}
    answers = {CONF_GRID_POWER: power.entity_id}
    if export := found.usable(meter.export_power):
        answers[CONF_EXPORT_POWER] = export.entity_id
    return answers


def _phase_sensor(found: _Installed, phase: str, *, inverted: bool) -> er.RegistryEntry | None:
    meter = found.meter
    power = found.usable(meter.phase_power, phase)
    current = found.usable(meter.phase_current, phase)
    if inverted:
        # Whatever has a sign would show a load as export.
        return current if meter.unsigned_currents else None
    if power and power.disabled and current and not current.disabled and not meter.whole_amperes:
        return current
    return power or current


def _phase_answers(found: _Installed, phases: Sequence[str], *, inverted: bool) -> dict[str, str]:
    if sum(map(found.measures, phases)) < len(CONF_PHASE_ENTITIES):
        return {}
    answers = {CONF_GRID_PHASES: "3"}
    for key, phase in zip(CONF_PHASE_ENTITIES, phases, strict=True):
        if sensor := _phase_sensor(found, phase, inverted=inverted):
            answers[key] = sensor.entity_id
    return answers


async def meter_answers(hass: HomeAssistant, grid_power_id: str | None) -> dict[str, str]:
    """Return the answers that the grid meter gives. A grid power that is known already stays.

    Sensors that their integration ships disabled are among them, and have yet to be enabled.
    """
    answers = {CONF_GRID_POWER: grid_power_id} if grid_power_id else {}
    grids = await async_energy_sources(hass, "grid")
    if (chosen := _grid_meter(hass, grids, grid_power_id)) is None:
        return answers
    found, phases = chosen
    inverted_ids = {grid.get("power_config", {}).get("stat_rate_inverted") for grid in grids}
    inverted = any(sensor.entity_id in inverted_ids for sensor in found.sensors)
    # The dashboard's inverted sensors are the only ones with the right sign.
    if not inverted:
        answers |= _power_answers(found, phases, grid_power_id)
    return answers | _phase_answers(found, phases, inverted=inverted)
