"""What keeps a load from running, and the repair issues that say so."""

from collections.abc import Collection
from datetime import datetime, timedelta

from homeassistant.helpers import entity_registry as er

from ..const import LOGGER
from ..helpers.issues import report
from ..helpers.text import phrase
from .controller import Controller
from .device_control import DeviceControl
from .status import Reason

# Entities come and go for a moment at every restart.
GRACE = timedelta(minutes=5)
REPORT_AFTER = timedelta(minutes=30)
# These have had their time to pass by themselves, or never will.
REPORTED_AT_ONCE = (
    Reason.ENTITY_MISSING,
    Reason.NOT_CHARGING,
    Reason.DRAWS_TOO_MUCH,
    Reason.INTERRUPTED,
)


class Faults:
    """One load's faults, and how long they have lasted."""

    def __init__(
        self, load: Controller, device_control: DeviceControl, entity_ids: Collection[str]
    ) -> None:
        """Start without any. `entity_ids` are all that the load reads or drives."""
        self._load = load
        self._control = device_control
        self._entity_ids = entity_ids
        self._missing_since: datetime | None = None
        self._since: datetime | None = None
        self._hand_back_reported = False

    @property
    def _device_away(self) -> bool:
        load = self._load
        return load.expected and not all(actuator.available for actuator in load.actuators)

    @property
    def deleted(self) -> list[str]:
        """The entities that Home Assistant knows nothing of."""
        hass = self._load.hass
        registry = er.async_get(hass)
        return sorted(
            entity_id
            for entity_id in self._entity_ids
            if hass.states.get(entity_id) is None and registry.async_get(entity_id) is None
        )

    def observe(self, now: datetime) -> None:
        """Notice an entity that has gone, or come back."""
        if self._load.reading_missing or self._device_away or self.deleted:
            self._missing_since = self._missing_since or now
        else:
            self._missing_since = None

    def find(self, now: datetime) -> Reason | None:
        """Return the fault that matters most."""
        load = self._load
        if self._missing_since is not None and now - self._missing_since >= GRACE:
            if self.deleted:
                return Reason.ENTITY_MISSING
            return Reason.DEVICE_UNAVAILABLE if self._device_away else Reason.SENSOR_UNAVAILABLE
        if self._control.out_of_budget(now):
            return Reason.COMMAND_BUDGET
        if own := load.fault(now):
            return own
        return Reason.NO_RESPONSE if any(actuator.failing for actuator in load.actuators) else None

    def report(self, fault: Reason | None, now: datetime) -> None:
        """Raise a repair issue for a fault that lasts, or that will not pass by itself."""
        load = self._load
        if fault is None:
            if self._since is not None:
                LOGGER.info("%r is back", load.name)
                report(load.hass, "load_fault", False, load.id)
            self._since = None
            return
        if self._since is None:
            LOGGER.info("%r cannot be run: %s", load.name, fault)
            self._since = now
        lasting = fault in REPORTED_AT_ONCE or now - self._since >= REPORT_AFTER
        cause = phrase(load.hass, f"fault_{fault}", entities=", ".join(self.deleted))
        report(load.hass, "load_fault", lasting, load.id, name=load.name, cause=cause)

    def report_hand_back(self, now: datetime) -> None:
        """Raise a repair issue while devices that are no longer controlled cannot be released."""
        load = self._load
        since = self._control.giving_back_since
        stuck = False
        if since is not None and not load.in_control and not load.away_from_home:
            overdue = now - since >= REPORT_AFTER and load.expected
            stuck = overdue or any(actuator.failing for actuator in load.actuators)
        if stuck or self._hand_back_reported:
            report(load.hass, "hand_back_failed", stuck, load.id, name=load.name)
        self._hand_back_reported = stuck

    def wake_times(self) -> list[datetime | None]:
        """Return when a fault will have lasted long enough."""
        giving_back_since = self._control.giving_back_since
        return [
            self._missing_since and self._missing_since + GRACE,
            self._since and self._since + REPORT_AFTER,
            giving_back_since and giving_back_since + REPORT_AFTER,
        ]
