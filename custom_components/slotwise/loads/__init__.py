"""One controller per kind of load."""

from typing import Any

from .battery import BatteryController
from .controller import Controller
from .cycle import CycleController
from .ev import EvController
from .interruptible import InterruptibleController
from .room import RoomController
from .water_heater import WaterHeaterController

CONTROLLERS: dict[str, type[Controller[Any]]] = {
    controller.kind: controller
    for controller in (
        InterruptibleController,
        CycleController,
        EvController,
        RoomController,
        WaterHeaterController,
        BatteryController,
    )
}
