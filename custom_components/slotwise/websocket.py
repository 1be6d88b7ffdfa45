"""What the card and the panel ask for. A subscription sends all, and then what changes."""

from typing import Any

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components.websocket_api import async_register_command
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import require_admin, websocket_command
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util
import voluptuous as vol

from .const import DOMAIN, LOGGER
from .data import SlotwiseData
from .flows.suggestions import suggestions
from .helpers.timeline import DAY
from .insight.card_data import CardData
from .insight.lookup import entity_id_of, may, may_see_site
from .insight.tracker import SIGNAL_CHANGED, Tracker

GATHER_S = 0.3


def register_websocket(hass: HomeAssistant) -> None:
    """Register the commands, whether or not a site is loaded."""
    async_register_command(hass, _subscribe)
    async_register_command(hass, _suggest)
    async_register_command(hass, _yesterday)
    async_register_command(hass, _replay)


def _tracker(hass: HomeAssistant) -> Tracker | None:
    """Return the site's, from when it is set up; the entry counts as loaded only later."""
    for entry in hass.config_entries.async_entries(DOMAIN):
        data: SlotwiseData | None = getattr(entry, "runtime_data", None)
        if data is not None and data.tracker.following:
            return data.tracker
    return None


@websocket_command({vol.Required("type"): f"{DOMAIN}/subscribe"})
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]) -> None:
    tracker = _tracker(hass)
    if tracker is not None and not may_see_site(tracker.coordinator, connection.user):
        raise Unauthorized(permission=POLICY_READ)
    subscription = Subscription(hass, connection, msg["id"])
    connection.subscriptions[msg["id"]] = subscription.stop
    connection.send_result(msg["id"])
    subscription.send()


@require_admin
@websocket_command({vol.Required("type"): f"{DOMAIN}/suggestions"})
@callback
def _suggest(hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]) -> None:
    tracker = _tracker(hass)
    found = suggestions(hass, tracker.coordinator.entry) if tracker else []
    connection.send_result(msg["id"], found)


@websocket_command({vol.Required("type"): f"{DOMAIN}/yesterday"})
@callback
def _yesterday(hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]) -> None:
    tracker = _tracker(hass)
    if tracker is not None and not may_see_site(tracker.coordinator, connection.user):
        raise Unauthorized(permission=POLICY_READ)
    review = tracker.reviews.of(dt_util.now().date() - DAY) if tracker else None
    if tracker is None or review is None:
        connection.send_result(msg["id"], None)
        return
    loads = [
        {
            "name": runner.load.name,
            "kind": runner.facts.icon or runner.load.kind,
            "planned_kwh": review.planned.loads.get(load_id, []),
            "actual_kwh": review.actual.loads.get(load_id, []),
        }
        for load_id, runner in tracker.coordinator.loads.runners.items()
        if may(connection.user, POLICY_READ, entity_id_of(hass, Platform.SENSOR, load_id, "status"))
    ]
    bills = {"planned_bill": review.planned.bill, "actual_bill": review.actual.bill}
    connection.send_result(msg["id"], bills | {"loads": loads})


@require_admin
@websocket_command({vol.Required("type"): f"{DOMAIN}/replay", vol.Optional("cancel"): bool})
@callback
def _replay(hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]) -> None:
    """Tell how far a replay is, or else give the last result. The action starts one."""
    state: dict[str, Any] = {"progress": None, "result": None}
    if (tracker := _tracker(hass)) is not None:
        data: SlotwiseData = tracker.coordinator.entry.runtime_data
        if msg.get("cancel"):
            data.replay.cancel()
        progress = data.replay.progress
        state = {"progress": progress, "result": data.replay.result if progress is None else None}
    connection.send_result(msg["id"], state)


class Subscription:
    """A card's subscription to the site.

    It outlasts a reload, and shows only the loads that its user may see.
    """

    def __init__(self, hass: HomeAssistant, connection: ActiveConnection, msg_id: int) -> None:
        """Begin to listen."""
        self._hass = hass
        self._connection = connection
        self._id = msg_id
        self._sent: dict[str, Any] = {}
        self._sent_loads: dict[str, Any] = {}
        self._changed: set[str | None] = {None}
        self._failed: set[str] = set()
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._disconnect = async_dispatcher_connect(hass, SIGNAL_CHANGED, self._on_change)

    @callback
    def stop(self) -> None:
        """Stop listening."""
        self._disconnect()
        if self._cancel_timer is not None:
            self._cancel_timer()

    @callback
    def _on_change(self, load_id: str | None) -> None:
        self._changed.add(load_id)
        if self._cancel_timer is None:
            self._cancel_timer = async_call_later(self._hass, GATHER_S, self.send)

    @callback
    def send(self, _: object = None) -> None:
        """Send what differs from what the card has."""
        self._cancel_timer = None
        whole, loads = self._describe(_tracker(self._hass))
        self._changed = set()
        message = {
            key: value
            for key, value in whole.items()
            if key not in self._sent or self._sent[key] != value
        }
        news = {key: load for key, load in loads.items() if self._sent_loads.get(key) != load}
        self._sent = whole
        self._sent_loads = loads
        if message or news:
            now = dt_util.utcnow().timestamp()
            self._connection.send_event(self._id, message | {"loads": news, "now": now})

    def _describe(self, tracker: Tracker | None) -> tuple[dict[str, Any], dict[str, Any]]:
        user = self._connection.user
        if tracker is None or not may_see_site(tracker.coordinator, user):
            return {"state": "not_loaded", "site": None, "order": []}, {}
        coordinator = tracker.coordinator
        if coordinator.active_plan is None:
            state = "failed" if coordinator.failed else "planning"
            return {"state": state, "site": None, "order": []}, {}
        view = CardData(tracker, coordinator.active_plan, dt_util.utcnow())
        loads = {}
        # The coordinator tells of each new axis, so until then the other parts still fit.
        everything = None in self._changed or self._sent.get("site") is None
        for load_id in coordinator.entry.subentries:
            status_id = entity_id_of(self._hass, Platform.SENSOR, load_id, "status")
            if load_id not in coordinator.loads.runners or not may(user, POLICY_READ, status_id):
                continue
            if not everything and load_id not in self._changed and load_id in self._sent_loads:
                loads[load_id] = self._sent_loads[load_id]
                continue
            try:
                loads[load_id] = view.load(coordinator.loads.runners[load_id])
            except Exception:
                if load_id not in self._failed:
                    LOGGER.exception("Error while describing load %s for the card", load_id)
                self._failed.add(load_id)
        site = view.site() if everything else self._sent["site"]
        return {"state": "ready", "site": site, "order": list(loads)}, loads
