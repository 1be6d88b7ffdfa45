"""A load's mode, and which car is at a shared charger."""

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .data import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities
from .loads.ev.sharing import sharing_of
from .loads.status import Mode
from .services import require_control

PARALLEL_UPDATES = 0
DETECT = "detect"


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    mode = SelectEntityDescription(key="mode", options=[item.value for item in Mode])
    plugged_car = SelectEntityDescription(key="plugged_car")
    add_load_entities(
        entry, add_entities, Platform.SELECT, [(LoadMode, mode), (PluggedCar, plugged_car)]
    )


class LoadMode(LoadEntity, SelectEntity):
    """The `automatic` switch and the `run_now` button in one."""

    @property
    def current_option(self) -> str:
        """The mode."""
        return self.load.mode.value

    async def async_select_option(self, option: str) -> None:
        """Change the mode, and plan the others around it."""
        load = self.load
        was_automatic = load.progress.automatic
        load.progress.automatic = option != Mode.OFF
        if option == Mode.NOW:
            try:
                require_control(load)
                load.run_now(dt_util.utcnow())
            except Exception:
                load.progress.automatic = was_automatic
                raise
        else:
            load.back_to_plan()
        self.runner.act()
        await self.coordinator.async_plan()


class PluggedCar(LoadEntity, SelectEntity):
    """The car at a shared charger. Each of the cars has one, and all show the same."""

    @property
    def options(self) -> list[str]:
        """The cars' names."""
        sharing = sharing_of(self.load)
        return [DETECT, *(item.car.name for item in sharing.cars)] if sharing else [DETECT]

    @property
    def current_option(self) -> str:
        """The car that was chosen or found."""
        sharing = sharing_of(self.load)
        car = (sharing.chosen or sharing.present) if sharing else None
        return car.name if car else DETECT

    async def async_select_option(self, option: str) -> None:
        """Name the car until the cable is pulled, or leave that to the sensors again."""
        if sharing := sharing_of(self.load):
            sharing.choose(option)
        self.coordinator.loads.act()
        await self.coordinator.async_plan()
