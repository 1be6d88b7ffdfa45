"""Whether a load should be on now, and whether the inverter should hold PV back."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .const import CONF_PV, CONF_PV_POWER
from .data import SlotwiseConfigEntry
from .entity import LoadEntity, SiteEntity, add_load_entities, add_site_entity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    should_run = BinarySensorEntityDescription(key="should_run")
    add_load_entities(entry, add_entities, Platform.BINARY_SENSOR, [(ShouldRun, should_run)])
    add_site_entity(
        entry,
        add_entities,
        Platform.BINARY_SENSOR,
        lambda: CurtailPv(entry.runtime_data, BinarySensorEntityDescription(key="curtail_pv")),
        lambda: bool(entry.data.keys() & {CONF_PV, CONF_PV_POWER}),
    )


class ShouldRun(LoadEntity, BinarySensorEntity):
    """Whether the plan has a load on, also where Slotwise does not switch it."""

    @property
    def is_on(self) -> bool:
        """Whether the load should be on."""
        return bool(self.load.progress.level)


class CurtailPv(SiteEntity, BinarySensorEntity):
    """Whether the inverter should keep from exporting.

    On while exporting costs money. It does not wait for the forecast to show a surplus.
    """

    @property
    def is_on(self) -> bool | None:
        """Whether the inverter should export nothing."""
        active_plan = self.coordinator.active_plan
        if active_plan is None or (slot := active_plan.slot_at(dt_util.utcnow())) is None:
            return None
        return bool(active_plan.inputs.export_price[slot] < 0)
