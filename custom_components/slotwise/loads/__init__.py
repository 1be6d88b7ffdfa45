"""One controller per kind of load."""

from .appliance.controller import ApplianceController
from .battery.controller import BatteryController
from .controller import Controller
from .ev.controller import EvController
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
