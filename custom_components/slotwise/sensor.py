"""What is planned, for the site and for each load. Arrays are left to `get_plan`."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    MATCH_ALL,
    EntityCategory,
    Platform,
    UnitOfEnergy,
    UnitOfPower,
    UnitOfTemperature,
    UnitOfTime,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .data import SlotwiseConfigEntry
from .entity import LoadEntity, SiteEntity, add_load_entities, add_site_entity
from .grid.peaks.month import billed_kw
from .grid.peaks.record import PastPeak
from .helpers.states import rounded
from .insight.reasons import explain
from .insight.sentences import sentence
from .loads.announcements import shortfall_of
from .loads.status import Status

PARALLEL_UPDATES = 0

IMPORT_PRICE = SensorEntityDescription(
    key="import_price", state_class=SensorStateClass.MEASUREMENT, suggested_display_precision=3
)
NEXT_START = SensorEntityDescription(key="next_start", device_class=SensorDeviceClass.TIMESTAMP)
PEAK = SensorEntityDescription(
    key="peak",
    device_class=SensorDeviceClass.POWER,
    state_class=SensorStateClass.MEASUREMENT,
    native_unit_of_measurement=UnitOfPower.KILO_WATT,
    suggested_display_precision=1,
)
PLANNED_COST = SensorEntityDescription(
    key="planned_cost", device_class=SensorDeviceClass.MONETARY, suggested_display_precision=2
)
PLANNED_POWER = SensorEntityDescription(
    key="planned_power",
    device_class=SensorDeviceClass.POWER,
    native_unit_of_measurement=UnitOfPower.KILO_WATT,
    suggested_display_precision=1,
)
PLANNER = SensorEntityDescription(
    key="planner",
    device_class=SensorDeviceClass.ENUM,
    entity_category=EntityCategory.DIAGNOSTIC,
    options=["ok", "degraded", "failed"],
)
LEARNED = [
    SensorEntityDescription(
        key=key,
        device_class=device_class,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        native_unit_of_measurement=unit,
        suggested_display_precision=digits,
    )
    for key, unit, device_class, digits in (
        ("time_constant", UnitOfTime.HOURS, SensorDeviceClass.DURATION, 0),
        ("warming_rate", "K/h", None, 1),
        ("prediction_error", UnitOfTemperature.CELSIUS, SensorDeviceClass.TEMPERATURE_DELTA, 1),
        ("standing_loss", "kWh/d", None, 1),
        ("daily_use", "kWh/d", None, 1),
        ("restart_gap", UnitOfTemperature.CELSIUS, SensorDeviceClass.TEMPERATURE_DELTA, 0),
        ("highest_temperature", UnitOfTemperature.CELSIUS, SensorDeviceClass.TEMPERATURE, 0),
        ("reserve", UnitOfEnergy.KILO_WATT_HOUR, None, 1),
        ("learned_duration", UnitOfTime.MINUTES, SensorDeviceClass.DURATION, 0),
        ("learned_energy", UnitOfEnergy.KILO_WATT_HOUR, SensorDeviceClass.ENERGY, 2),
        ("learned_power", UnitOfPower.KILO_WATT, SensorDeviceClass.POWER, 2),
    )
]
REMAINING = SensorEntityDescription(key="remaining", suggested_display_precision=0)
SAVINGS = SensorEntityDescription(
    key="savings",
    device_class=SensorDeviceClass.MONETARY,
    state_class=SensorStateClass.TOTAL,
    suggested_display_precision=2,
)
STATUS = SensorEntityDescription(
    key="status", device_class=SensorDeviceClass.ENUM, options=[item.value for item in Status]
)


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    data = entry.runtime_data
    add_entities(
        [
            SiteCost(data, PLANNED_COST),
            ImportPrice(data, IMPORT_PRICE),
            SiteSavings(data, SAVINGS),
            Planner(data, PLANNER),
        ]
    )
    add_site_entity(
        entry,
        add_entities,
        Platform.SENSOR,
        lambda: MonthPeak(entry.runtime_data, PEAK),
        lambda: bool(data.state.contract.peak_fees),
    )
    add_load_entities(
        entry,
        add_entities,
        Platform.SENSOR,
        [
            (LoadStatus, STATUS),
            (NextStart, NEXT_START),
            (PlannedPower, PLANNED_POWER),
            (LoadCost, PLANNED_COST),
            (LoadSavings, SAVINGS),
            (Remaining, REMAINING),
            *((Learned, description) for description in LEARNED),
        ],
    )


class MoneySensor(SensorEntity):
    """A sensor in Home Assistant's currency."""

    @property
    def native_unit_of_measurement(self) -> str:
        """The currency."""
        return self.hass.config.currency


class SiteCost(SiteEntity, MoneySensor):
    """The whole bill for the next 24 hours."""

    @property
    def native_value(self) -> float | None:
        """The cost."""
        active_plan = self.coordinator.active_plan
        return rounded(active_plan.cost_next_day(dt_util.utcnow()) if active_plan else None, 4)


class SiteSavings(SiteEntity, MoneySensor):
    """What planning has saved since the site was set up; it can fall."""

    @property
    def native_value(self) -> float | None:
        """The total."""
        return rounded(self.data.tracker.savings.total, 4)


class ImportPrice(SiteEntity, SensorEntity):
    """The price that the running slot was planned with."""

    @property
    def native_unit_of_measurement(self) -> str:
        """Money per kWh."""
        return f"{self.hass.config.currency}/kWh"

    def _now(self) -> tuple[float, bool] | None:
        active_plan = self.coordinator.active_plan
        if active_plan is None or not active_plan.inputs.priced:
            return None
        if (slot := active_plan.slot_at(dt_util.utcnow())) is None:
            return None
        return float(active_plan.inputs.import_price[slot]), bool(
            active_plan.inputs.estimated[slot]
        )

    @property
    def native_value(self) -> float | None:
        """The price."""
        now = self._now()
        return rounded(now and now[0], 6)

    @property
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """Whether the price is an estimate."""
        now = self._now()
        return {"estimated": now and now[1]}


class Planner(SiteEntity, SensorEntity):
    """How the last attempt to plan went."""

    _unrecorded_attributes = frozenset({MATCH_ALL})

    @property
    def native_value(self) -> str | None:
        """One of the options."""
        if self.coordinator.failed:
            return "failed"
        if (active_plan := self.coordinator.active_plan) is None:
            return None
        return "degraded" if active_plan.plan.degraded else "ok"

    @property
    def extra_state_attributes(self) -> Mapping[str, Any] | None:
        """When the plan in force was made, and its size."""
        if (active_plan := self.coordinator.active_plan) is None:
            return None
        return {
            "planned_at": active_plan.timeline.now.isoformat(),
            "seconds": round(active_plan.plan.seconds, 2),
            "slots": active_plan.timeline.slots,
            "loads": len(active_plan.problem.loads),
        }


class MonthPeak(SiteEntity, SensorEntity):
    """The power that this month's fee is on so far. Of several fees, it is the first's."""

    _unrecorded_attributes = frozenset({"peaks"})

    @property
    def _counted(self) -> list[PastPeak]:
        tariffs = self.coordinator.grid.peaks.tariffs
        return tariffs[0].counted if tariffs else []

    @property
    def native_value(self) -> float | None:
        """The mean of the peaks that count, or the lowest where the nth is billed."""
        if not (peaks_kw := [peak.kw for peak in self._counted]):
            return None
        return round(
            billed_kw(self.coordinator.grid.peaks.tariffs[0].fee, peaks_kw, so_far=True), 2
        )

    @property
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """When each was set."""
        return {"peaks": [{"start": day.at.isoformat(), "kw": day.kw} for day in self._counted]}


class LoadStatus(LoadEntity, SensorEntity):
    """What a load is doing, and why."""

    _unrecorded_attributes = frozenset({"explanation", "shortfall"})

    @property
    def native_value(self) -> str:
        """The status."""
        return self.runner.status.value

    @property
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """The reason, and any shortfall or override."""
        override = self.load.progress.override
        return {
            "reason": self.runner.reason.value,
            "explanation": sentence(self.hass, explain(self.runner, dt_util.utcnow())),
            "shortfall": shortfall_of(self.load),
            "override_until": override and override.until.isoformat(),
            "phase": self.coordinator.grid.phase_of(self.load),
        }


class NextStart(LoadEntity, SensorEntity):
    """The start of the next run that has not begun."""

    @property
    def native_value(self) -> datetime | None:
        """The moment."""
        schedule = self.load.schedule
        return schedule.next_start(dt_util.utcnow()) if schedule else None


class PlannedPower(LoadEntity, SensorEntity):
    """The power planned for the running slot."""

    @property
    def native_value(self) -> float | None:
        """The power; zero once the load has stopped within the slot."""
        if (schedule := self.load.schedule) is None:
            return None
        return rounded(schedule.power_at(dt_util.utcnow()) if self.load.progress.level else 0, 3)


class LoadCost(LoadEntity, MoneySensor):
    """What a load adds to the bill in the next 24 hours."""

    @property
    def native_value(self) -> float | None:
        """The cost."""
        schedule = self.load.schedule
        return rounded(schedule.cost_next_day(dt_util.utcnow()) if schedule else None, 4)


class LoadSavings(LoadEntity, MoneySensor):
    """A load's part of the site's savings."""

    @property
    def native_value(self) -> float | None:
        """The total."""
        return rounded(self.data.tracker.savings.accounts[self.load.id].total, 4)


class Remaining(LoadEntity, SensorEntity):
    """The run time or energy that is still needed."""

    @property
    def native_unit_of_measurement(self) -> str:
        """Minutes, or kWh for a car."""
        return self.facts.remaining_unit

    @property
    def device_class(self) -> SensorDeviceClass:
        """Duration or energy."""
        is_energy = self.facts.remaining_unit == UnitOfEnergy.KILO_WATT_HOUR
        return SensorDeviceClass.ENERGY if is_energy else SensorDeviceClass.DURATION

    @property
    def native_value(self) -> float | None:
        """The amount."""
        return rounded(self.facts.remaining, 1)


class Learned(LoadEntity, SensorEntity):
    """One figure of a load's model."""

    @property
    def native_value(self) -> float | None:
        """The figure, if there is one."""
        return rounded(self.facts.learned.get(self.entity_description.key), 2)
