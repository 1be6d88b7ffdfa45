"""The sensor of a peak tariff."""

from collections.abc import Mapping
from statistics import fmean
from typing import Any

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import Platform, UnitOfPower
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_PEAK_PRICE
from .coordinator import SlotwiseConfigEntry
from .entity import SiteEntity, add_site_entity
from .peaks import DayPeak

PEAK = SensorEntityDescription(
    key="peak",
    device_class=SensorDeviceClass.POWER,
    state_class=SensorStateClass.MEASUREMENT,
    native_unit_of_measurement=UnitOfPower.KILO_WATT,
    suggested_display_precision=1,
)


def peak_sensors(entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback) -> None:
    """Add the sensor while the site has a peak tariff."""
    add_site_entity(
        entry,
        add_entities,
        Platform.SENSOR,
        lambda: MonthPeak(entry.runtime_data, PEAK),
        lambda: CONF_PEAK_PRICE in entry.data,
    )


class MonthPeak(SiteEntity, SensorEntity):
    """The power that this month's fee is on, so far."""

    _unrecorded_attributes = frozenset({"peaks"})

    @property
    def _counted(self) -> list[DayPeak]:
        tariff = self.coordinator.meter.tariff
        return tariff.counted if tariff else []

    @property
    def native_value(self) -> float | None:
        """The mean of the peaks that count."""
        return round(fmean(day.kw for day in self._counted), 2) if self._counted else None

    @property
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """When each was set."""
        return {"peaks": [{"start": day.at.isoformat(), "kw": day.kw} for day in self._counted]}
