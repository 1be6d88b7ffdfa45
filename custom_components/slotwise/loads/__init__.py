"""One controller per kind of load."""

from homeassistant.config_entries import ConfigSubentry

from .appliance.controller import ApplianceController
from .battery.controller import BatteryController
from .controller import Controller
from .ev.controller import EvController
from .ev.supplier import SupplierCar
from .switched import SwitchedController
from .thermal.room import RoomController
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


def controller_type(subentry: ConfigSubentry) -> type[Controller]:
    """Return the rules for a load: those of its kind, unless the supplier schedules it."""
    kind = CONTROLLERS[subentry.subentry_type]
    return SupplierCar if kind is EvController and "dispatch_entity" in subentry.data else kind
