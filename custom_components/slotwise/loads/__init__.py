"""One controller per kind of load."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigSubentry

from ..helpers.serialize import decode
from .appliance.controller import ApplianceController
from .battery.controller import BatteryController
from .controller import Controller, Home
from .ev.controller import EvController
from .ev.supplier import SupplierCar
from .switched import SwitchedController
from .thermal.modulating import ModulatingRoom
from .thermal.room import RoomController, RoomProgress
from .thermal.room_units import gentle_units, with_found_curves
from .thermal.settings import RoomSettings
from .thermal.water_heater import WaterHeaterController

CONTROLLERS: dict[str, type[Controller]] = {
    controller.kind: controller
    for controller in (
        SwitchedController,
        ApplianceController,
        EvController,
        RoomController,
        WaterHeaterController,
        BatteryController,
    )
}


def make_controller(home: Home, subentry: ConfigSubentry, stored: Mapping[str, Any]) -> Controller:
    """Return a load with its stored progress, under the rules that its devices call for."""
    kind = CONTROLLERS[subentry.subentry_type]
    if kind is EvController and "dispatch_entity" in subentry.data:
        kind = SupplierCar
    settings = decode(kind.settings_type, subentry.data)
    progress = decode(kind.progress_type, stored)
    if isinstance(settings, RoomSettings) and isinstance(progress, RoomProgress):
        settings = with_found_curves(settings, progress.curve_normals_c)
        if gentle_units(settings, seen_on_off=progress.modulates is False):
            kind = ModulatingRoom
    return kind(home, subentry, settings, progress)
