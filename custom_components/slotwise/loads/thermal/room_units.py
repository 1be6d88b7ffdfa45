"""Choose the driver for each of a room's units, and those that are steered gently."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant

from ...devices.hvac_units import RoomUnit, make_unit
from ...devices.on_off import SELECTS
from ...devices.steered_units import (
    LOWERED,
    NORMAL,
    RAISED,
    ActionsUnit,
    CurveUnit,
    SelectUnit,
    SgReadyUnit,
)
from .settings import RoomSettings, UnitSettings

MODULATING = "modulating"
ON_OFF = "on_off"


def with_found_curves(settings: RoomSettings, normals: Mapping[str, float]) -> RoomSettings:
    """Mark the climate entities that have turned out to set the water, and not the room."""
    units = [
        replace(unit, normal_value=normals[unit.entity_id or ""])
        if unit.entity_id in normals and not unit.is_steered and settings.steering == "setpoint"
        else unit
        for unit in settings.units
    ]
    return replace(settings, units=tuple(units))


def make_room_unit(hass: HomeAssistant, settings: RoomSettings, entity_id: str) -> RoomUnit:
    """Return the driver of the unit with this entity, which is empty for one with actions."""
    unit = next(unit for unit in settings.units if (unit.entity_id or "") == entity_id)
    if unit.normal_value is not None:
        return CurveUnit(hass, entity_id, unit.normal_value)
    if unit.normal_actions is not None:
        actions = _states(unit.lowered_actions, unit.normal_actions, unit.raised_actions)
        return ActionsUnit(hass, actions)
    if unit.normal_option is None:
        return make_unit(hass, entity_id, settings.steering)
    options = _states(unit.lowered_option, unit.normal_option, unit.raised_option)
    if entity_id.partition(".")[0] in SELECTS:
        return SelectUnit(hass, entity_id, options)
    return SgReadyUnit(hass, unit.entity_ids, options)


def _states(lowered: Any, normal: Any, raised: Any) -> dict[int, Any]:
    states = {LOWERED: lowered, NORMAL: normal, RAISED: raised}
    return {state: item for state, item in states.items() if item is not None}


def may_modulate(settings: RoomSettings, unit: UnitSettings) -> bool:
    """Tell whether only what a unit does can show if it modulates."""
    has_setpoint = settings.steering == "setpoint" and (unit.entity_id or "").startswith("climate.")
    return has_setpoint and unit.behaviour is None and unit.type != "heater"


def gentle_units(settings: RoomSettings, *, seen_on_off: bool) -> list[int]:
    """Return the units that are steered gently. In doubt they are, which does less harm."""
    return [
        index
        for index, unit in enumerate(settings.units)
        if unit.is_steered
        or unit.behaviour == MODULATING
        or (may_modulate(settings, unit) and not seen_on_off)
    ]
