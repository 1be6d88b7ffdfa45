"""Gather a running site's history and settings, by the Energy dashboard's meters."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import time
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import (
    CONF_CURTAIL,
    CONF_EXPORT,
    CONF_EXPORT_LIMIT_KW,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
    CONF_OUTDOOR_SENSOR,
    CONF_PV_POWER,
    LIMIT,
)
from ..coordinator import Coordinator
from ..grid.circuits import circuits_of
from ..helpers.timeline import DAY, HOUR, Timeline, at_local
from ..loads.battery.settings import BatterySettings
from ..loads.controller import Controller
from ..loads.thermal.settings import RoomSettings
from ..loads.thermal.water_heater import WaterHeaterController
from ..planner import Floats, ModeBattery
from ..sources.energy_dashboard import async_energy_devices, async_energy_sources
from ..sources.series import HISTORY_DAYS
from ..sources.units import PRICE_UNITS, foreign_money, price_factor
from .errors import ReplayError
from .history import History
from .house import House, WhatIf
from .models import battery_of, model_of
from .player import LoadModel
from .recorder import Statistics
from .tariff import Tariff

# The Energy dashboard's key for the price sensor of each of the site's tariffs.
DASHBOARD_PRICES = {CONF_IMPORT: "entity_energy_price", CONF_EXPORT: "entity_energy_price_export"}


class Gatherer:
    """One reading of a site, for the days up to last midnight."""

    def __init__(self, coordinator: Coordinator, days: int) -> None:
        """Also cover the week before, which the first forecasts rest on."""
        self._coordinator = coordinator
        self._hass = coordinator.hass
        self._config = coordinator.entry.data
        today = dt_util.now().date()
        # Statistics begin on the hours of UTC, which not every midnight does.
        first, end = (
            at_local(day, time()).replace(minute=0) for day in (today - days * DAY, today)
        )
        start = first - HISTORY_DAYS * DAY
        self._timeline = Timeline(start, start, HOUR, (end - start) // HOUR)
        self._first = self._timeline.index(first)
        self._statistics = Statistics(self._hass, self._timeline)
        self._left_out: dict[str, list[str]] = defaultdict(list)

    async def async_read(self, what_if: WhatIf) -> tuple[History, House]:
        """Return all that a replay needs, or raise ReplayError."""
        grids = await async_energy_sources(self._hass, "grid")
        if "recorder" not in self._hass.config.components or not grids:
            raise ReplayError("replay_no_grid")
        statistics = self._statistics
        import_kw = await self._async_meters_kw("grid", "stat_energy_from")
        if np.isnan(import_kw).all():
            raise ReplayError("replay_no_history")
        pv_kw = await self._async_meters_kw("solar", "stat_energy_from")
        if np.isnan(pv_kw).all():
            pv_kw = await statistics.async_kw(self._config.get(CONF_PV_POWER))
        controllers = self._coordinator.loads.controllers
        battery, battery_kw = await self._async_battery(controllers)
        loads, loads_kw = await self._async_loads(controllers)
        history = History(
            start=self._timeline.start,
            zone=dt_util.get_default_time_zone(),
            first=self._first,
            import_kw=import_kw,
            export_kw=await self._async_meters_kw("grid", "stat_energy_to"),
            pv_kw=pv_kw.clip(min=0),
            battery_kw=battery_kw,
            outdoor_c=await statistics.async_values(self._config.get(CONF_OUTDOOR_SENSOR)),
            loads_kw=loads_kw,
            temperatures_c={
                load.id: await statistics.async_values(load.settings.temperature_entity)
                for load in controllers
                # One sensor says little of the heat in a tank with layers.
                if isinstance(load, WaterHeaterController) and not load.progress.heater.layered
            },
        )
        subentries = self._coordinator.entry.subentries
        limits = [item.title for item in subentries.values() if item.subentry_type == LIMIT]
        return history, House(
            tariff=await self._async_tariff(grids, what_if),
            loads=tuple(loads),
            battery=battery,
            circuits=circuits_of(subentries, loads_kw),
            import_limit_kw=self._config.get(CONF_IMPORT_LIMIT_KW),
            export_limit_kw=self._config.get(CONF_EXPORT_LIMIT_KW),
            left_out=self._left_out | {"limits_left_out": limits},
        )

    async def _async_meters_kw(self, kind: str, key: str) -> Floats:
        sources = await async_energy_sources(self._hass, kind)
        return await self._statistics.async_total_kw(source.get(key) for source in sources)

    async def _async_battery(
        self, controllers: Sequence[Controller]
    ) -> tuple[ModeBattery | None, Floats]:
        taken_kw = await self._async_meters_kw("battery", "stat_energy_to")
        given_kw = await self._async_meters_kw("battery", "stat_energy_from")
        power_kw = np.nan_to_num(taken_kw) - np.nan_to_num(given_kw)
        power_kw[np.isnan(taken_kw) & np.isnan(given_kw)] = np.nan
        for load in controllers:
            if not isinstance(settings := load.settings, BatterySettings):
                continue
            if np.isnan(power_kw).all():
                sign = 1 if settings.positive_charges else -1
                power_kw = sign * await self._statistics.async_kw(settings.power_entity)
            if np.isfinite(power_kw).any():
                return battery_of(load.id, settings), power_kw
            self._left_out["unmetered"].append(load.name)
        return None, power_kw

    async def _async_loads(
        self, controllers: Sequence[Controller]
    ) -> tuple[list[LoadModel], dict[str, Floats]]:
        problem = self._coordinator.problem
        needs = {need.id: need for need in problem.loads} if problem else {}
        usual_price = problem.site.typical_price if problem else 1.0
        devices = await async_energy_devices(self._hass)
        models = []
        loads_kw = {}
        # A meter that several loads share is replayed once, as the first of them.
        taken: set[str] = set()
        for load in (load for load in controllers if not load.balances_grid):
            power_kw = self._statistics.nothing
            for meters in _meters_of(self._hass, load, devices):
                if meters & taken:
                    break
                power_kw = np.abs(await self._statistics.async_total_kw(meters))
                if np.isfinite(power_kw).any():
                    taken |= meters
                    break
            if np.isnan(power_kw).all():
                self._left_out["unmetered"].append(load.name)
                continue
            loads_kw[load.id] = power_kw
            if (model := model_of(load, needs.get(load.id), usual_price)) is None:
                self._left_out["no_model"].append(load.name)
            else:
                models.append(model)
        return models, loads_kw

    async def _async_tariff(self, grids: Sequence[Mapping[str, Any]], what_if: WhatIf) -> Tariff:
        contract = self._coordinator.state.contract
        markets = {}
        for source in contract.sources:
            if (prices := await self._async_prices(source)) is not None:
                markets[source["picked"]] = prices
        configs = []
        wanted = [(self._config[key], grids[0].get(name)) for key, name in DASHBOARD_PRICES.items()]
        for config, stand_in in [*wanted, (what_if.bought or {}, None), (what_if.sold or {}, None)]:
            used = config
            if "entity_id" in config:
                prices = await self._async_prices(config)
                if prices is None and stand_in:
                    # The dashboard's sensor shows the whole price, so nothing is added to it.
                    used = {"entity_id": stand_in}
                    prices = await self._async_prices(used)
                    self._left_out["dashboard_price"].append(stand_in)
                if prices is None:
                    raise ReplayError("replay_no_prices", entity=config["entity_id"])
                markets[used["entity_id"]] = prices
            configs.append(used)
        return Tariff(
            bought=dict(configs[0]),
            sold=dict(configs[1]),
            contract=contract,
            markets=markets,
            curtail=bool(self._config.get(CONF_CURTAIL)),
        )

    async def _async_prices(self, config: Mapping[str, Any]) -> Floats | None:
        """Return a sensor's past in the home's money per kWh, if that is on record."""
        entity_id = config["entity_id"]
        state = self._hass.states.get(entity_id)
        attributes = dict(state.attributes) if state else {}
        if unit := await self._statistics.async_unit(entity_id):
            attributes["unit_of_measurement"] = unit
        factor = PRICE_UNITS.get(config.get("unit", "")) or price_factor(attributes)
        # The site gets its prices in another currency than the sensor shows.
        converted = "currency" in config and foreign_money(attributes, self._hass.config.currency)
        prices = await self._statistics.async_values(entity_id)
        return None if factor is None or converted or np.isnan(prices).all() else prices * factor


def _meters_of(
    hass: HomeAssistant, load: Controller, devices: Sequence[Mapping[str, Any]]
) -> list[set[str]]:
    """Return a load's own power sensors, and then the dashboard's meter on the same device."""
    settings = load.settings
    units = settings.units if isinstance(settings, RoomSettings) else ()
    own = set(filter(None, [settings.power_entity, *(unit.power_entity for unit in units)]))
    registry = er.async_get(hass)

    def device_of(entity_id: str) -> str | None:
        entry = registry.async_get(entity_id)
        return entry.device_id if entry else None

    homes = {device_of(item) for item in (*own, *settings.driven_entities)} - {None}
    listed = {item["stat_consumption"] for item in devices if item.get("stat_rate") in own}
    beside = {item["stat_consumption"] for item in devices}
    beside = {meter for meter in beside if device_of(meter) in homes}
    # A device with several meters, such as a double relay, does not say which is this load's.
    return [meters for meters in (own, listed, beside if len(beside) == 1 else set()) if meters]
