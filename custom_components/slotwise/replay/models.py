"""Describe the site's loads for a replay, from their settings and what they have learned."""

from typing import Any

from ..loads.appliance.settings import ApplianceSettings
from ..loads.battery.settings import BatterySettings
from ..loads.controller import Controller
from ..loads.ev.settings import EvSettings
from ..loads.ev.trips import Departures
from ..loads.switched import SwitchedSettings
from ..loads.thermal.gentle_comfort import SMALL_SWING_K
from ..loads.thermal.modulating import ModulatingRoom
from ..loads.thermal.physics import UNIT_TYPES
from ..loads.thermal.room import CAUTION_C, RoomController
from ..loads.thermal.water_heater import WaterHeaterController
from ..planner import BatteryMode, Load, ModeBattery, Thermal
from .heat import HeatStore
from .jobs import Appliance, Car, Switched
from .player import LoadModel


def model_of(load: Controller, need: Load | None, usual_price: float) -> LoadModel | None:
    """Return a load's model. A tank or a room has one only while it is planned."""
    settings = load.settings
    named: dict[str, Any] = {"id": load.id, "name": load.name}
    if isinstance(settings, EvSettings):
        return Car(**named, power_kw=load.draws_kw[-1], window=Departures(settings).window)
    if isinstance(settings, SwitchedSettings):
        windows = tuple(window.daily for window in settings.windows)
        return Switched(**named, power_kw=load.draws_kw[-1], windows=windows)
    if isinstance(settings, ApplianceSettings):
        return Appliance(
            **named, not_before=settings.opens_at, ready_by=settings.ready_by, after=settings.after
        )
    if isinstance(load, WaterHeaterController) and isinstance(need, Thermal):
        return None if load.tank.left_alone else _tank(load, need)
    if isinstance(load, RoomController) and isinstance(need, Thermal):
        return _room(load, need, usual_price)
    return None


def _curve(need: Thermal, direction: int) -> dict[str, Any]:
    """Return the modes of one direction in which more power gives more heat."""
    powers_kw: list[float] = []
    rates: list[float] = []
    for mode in sorted(need.modes, key=lambda mode: mode.power_kw):
        rate = direction * mode.lift_c / need.time_constant_h
        if rate > max(rates, default=0) and mode.power_kw > max(powers_kw, default=0):
            powers_kw.append(mode.power_kw)
            rates.append(rate)
    return {
        "time_constant_h": need.time_constant_h,
        "powers_kw": tuple(powers_kw),
        "rates_k_per_h": tuple(rates),
    }


def _tank(load: WaterHeaterController, need: Thermal) -> HeatStore:
    tank = load.tank
    held_c = min(max(load.settings.resting_c, tank.reserve_c), tank.top_c)
    return HeatStore(
        id=load.id,
        name=load.name,
        is_room=False,
        held_c=held_c,
        below_k=held_c - tank.reserve_c,
        above_k=tank.top_c - held_c,
        source=load.settings.type,
        **_curve(need, 1),
    )


def _room(load: RoomController, need: Thermal, usual_price: float) -> HeatStore:
    settings = load.settings
    heats = any(mode.lift_c > 0 for mode in need.modes)
    cools = any(mode.lift_c < 0 for mode in need.modes)
    colder_k = max(settings.ideal_c - settings.min_c - CAUTION_C, 0)
    warmer_k = max(settings.max_c - settings.ideal_c - CAUTION_C, 0)
    below_k, above_k = (colder_k, warmer_k) if heats else (warmer_k, colder_k)
    if heats and cools:
        # Its meter does not say which of the two it did.
        below_k = min(colder_k, warmer_k)
        above_k = below_k
    if isinstance(load, ModulatingRoom):
        below_k = min(below_k, SMALL_SWING_K)
        above_k = min(above_k, SMALL_SWING_K)
    strongest = max(settings.units, key=lambda unit: unit.power_kw)
    return HeatStore(
        id=load.id,
        name=load.name,
        is_room=True,
        held_c=settings.ideal_c,
        below_k=below_k,
        above_k=above_k,
        comfort_kwh=need.comfort_price / usual_price,
        source=UNIT_TYPES[strongest.type][0],
        **_curve(need, 1 if heats else -1),
    )


def battery_of(load_id: str, settings: BatterySettings) -> ModeBattery:
    """Return the battery with every mode that it may use, whatever it is doing now."""
    allowed = {BatteryMode.CHARGE: settings.grid_charge, BatteryMode.DISCHARGE: settings.export}
    modes = [mode for mode in settings.mapped_modes if allowed.get(mode, True)]
    return ModeBattery(
        id=load_id,
        charge_kw=settings.charge_kw,
        discharge_kw=settings.discharge_kw,
        efficiency=(settings.efficiency_pct / 100) ** 0.5,
        min_kwh=settings.reserve_pct / 100 * settings.capacity_kwh,
        max_kwh=settings.capacity_kwh,
        initial_kwh=settings.capacity_kwh,
        final_kwh=0,
        wear_cost=settings.wear_cost,
        modes=tuple(mode.key for mode in modes),
        # Full power for a part of an hour is a lower power for all of it.
        adjustable=tuple(mode.key for mode in allowed),
        ac_limit_kw=settings.ac_limit_kw,
        spare_cars=not settings.feed_car,
    )
