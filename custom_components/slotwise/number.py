"""The site's comfort setting, a car's target charge, and a room's temperature."""

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberEntityDescription
from homeassistant.const import PERCENTAGE, Platform, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_TARGET_LEVEL
from .data import SlotwiseConfigEntry
from .entity import LoadEntity, SiteEntity, add_load_entities
from .loads.facts import Ideal

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    add_entities([ComfortNumber(entry.runtime_data, NumberEntityDescription(key="comfort"))])
    target_level = NumberEntityDescription(
        key=CONF_TARGET_LEVEL, native_min_value=1, native_unit_of_measurement=PERCENTAGE
    )
    temperature = NumberEntityDescription(
        key="temperature",
        device_class=NumberDeviceClass.TEMPERATURE,
        native_step=0.5,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
    )
    entities = [(TargetLevel, target_level), (Temperature, temperature)]
    add_load_entities(entry, add_entities, Platform.NUMBER, entities)


class ComfortNumber(SiteEntity, NumberEntity):
    """The comfort, from 0 (the cheapest inside the band) to 100 (the ideal temperature)."""

    @property
    def native_value(self) -> float:
        """The setting."""
        return self.coordinator.loads.comfort

    async def async_set_native_value(self, value: float) -> None:
        """Plan with the new setting."""
        self.coordinator.loads.comfort = value
        self.coordinator.loads.act()
        await self.coordinator.async_plan(afresh=True)


class TargetLevel(LoadEntity, NumberEntity):
    """The charge to reach by the deadline."""

    @property
    def native_value(self) -> float | None:
        """The target in percent."""
        return self.facts.target_pct

    async def async_set_native_value(self, value: float) -> None:
        """Change the target from now on."""
        await self.async_change_settings(target_level=value)


class Temperature(LoadEntity, NumberEntity):
    """A room's ideal temperature. Its band moves along."""

    @property
    def _ideal(self) -> Ideal:
        assert self.facts.ideal is not None
        return self.facts.ideal

    @property
    def native_min_value(self) -> float:
        """Where the band meets the floor."""
        return self._ideal.lowest_c

    @property
    def native_max_value(self) -> float:
        """Where the band meets the ceiling."""
        return self._ideal.highest_c

    @property
    def native_value(self) -> float:
        """The temperature."""
        return self._ideal.now_c

    async def async_set_native_value(self, value: float) -> None:
        """Change the temperature from now on."""
        await self.async_change_settings(**self.load.settings_for_temperature(value))
