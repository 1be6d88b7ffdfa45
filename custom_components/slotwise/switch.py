"""Who is in control, and whether an appliance is loaded."""

from abc import abstractmethod
from typing import Any

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .card import show_panel
from .data import SlotwiseConfigEntry
from .entity import LoadEntity, SiteEntity, add_load_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    data = entry.runtime_data
    sidebar = SwitchEntityDescription(key="sidebar", entity_category=EntityCategory.CONFIG)
    add_entities([Control(data, SwitchEntityDescription(key="control")), Sidebar(data, sidebar)])
    add_load_entities(
        entry,
        add_entities,
        Platform.SWITCH,
        [
            (Automatic, SwitchEntityDescription(key="automatic")),
            (Loaded, SwitchEntityDescription(key="loaded")),
        ],
    )


class PlanningSwitch(SiteEntity, SwitchEntity):
    """A switch that takes effect at once, and is then planned for."""

    @abstractmethod
    def _set(self, on: bool) -> None: ...

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Turn on."""
        await self._async_set(True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Turn off."""
        await self._async_set(False)

    async def _async_set(self, on: bool) -> None:
        self._set(on)
        self.coordinator.loads.act()
        await self.coordinator.async_plan()


class Control(PlanningSwitch):
    """The site's main switch. Off, Slotwise plans but touches nothing."""

    @property
    def is_on(self) -> bool:
        """Whether Slotwise may switch."""
        return self.coordinator.loads.control

    def _set(self, on: bool) -> None:
        self.coordinator.loads.control = on


class Sidebar(PlanningSwitch):
    """A switch that hides the panel from everyone's sidebar."""

    @property
    def is_on(self) -> bool:
        """Whether it is there."""
        return self.coordinator.loads.sidebar

    def _set(self, on: bool) -> None:
        self.coordinator.loads.sidebar = on
        show_panel(self.hass, in_sidebar=on)


class Automatic(LoadEntity, PlanningSwitch):
    """The same for one load."""

    @property
    def is_on(self) -> bool:
        """Whether Slotwise may switch this load."""
        return bool(self.load.progress.automatic)

    def _set(self, on: bool) -> None:
        self.load.progress.automatic = on


class Loaded(LoadEntity, PlanningSwitch):
    """A switch for a loaded machine, which turns itself off when the programme has run."""

    @property
    def is_on(self) -> bool:
        """Whether a run is waiting or under way."""
        return self.facts.loaded

    def _set(self, on: bool) -> None:
        self.load.set_loaded(on, dt_util.utcnow())
