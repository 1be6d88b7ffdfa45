"""The actions."""

from datetime import datetime, time, timedelta
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import ATTR_DEVICE_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.service import async_register_admin_service
from homeassistant.util import dt as dt_util
import voluptuous as vol

from .const import CONF_NOT_BEFORE, CONF_READY_BY, CONF_TARGET_LEVEL, DOMAIN
from .coordinator import Coordinator
from .data import SlotwiseData
from .flows.plausibility import looks_like_cents
from .helpers.text import figure
from .helpers.timeline import MINUTE, Daily
from .insight.lookup import entity_id_of, may
from .insight.plan_response import describe_plan
from .insight.request_response import describe_request
from .loads.controller import Controller
from .loads.progress import Override, Request
from .replay.errors import ReplayError
from .replay.house import WhatIf
from .replay.report import MOST_DAYS

FURTHEST = timedelta(days=14)
AMOUNTS = ("duration", "energy_kwh", CONF_TARGET_LEVEL)

MOMENT = vol.Any(cv.datetime, cv.time)
DURATION = vol.All(cv.time_period, vol.Range(min=MINUTE, max=FURTHEST))
LOAD: dict[Any, Any] = {
    vol.Required(ATTR_DEVICE_ID): vol.All(cv.ensure_list, vol.Length(min=1), [cv.string])
}
REQUEST = LOAD | {
    vol.Required(CONF_READY_BY): MOMENT,
    vol.Optional(CONF_NOT_BEFORE): MOMENT,
    vol.Optional("duration"): DURATION,
    vol.Optional("energy_kwh"): vol.All(vol.Coerce(float), vol.Range(min=0.01, max=1000)),
    vol.Optional(CONF_TARGET_LEVEL): vol.All(vol.Coerce(float), vol.Range(min=1, max=100)),
}
OVERRIDE = LOAD | {vol.Required("state"): cv.boolean, vol.Required("duration"): DURATION}
PAUSE = LOAD | {vol.Required("until"): MOMENT}
PRICE = vol.All(vol.Coerce(float), vol.Range(min=-100_000, max=100_000))
REPLAY = {
    vol.Optional("days", default=365): vol.All(vol.Coerce(int), vol.Range(min=1, max=MOST_DAYS)),
    vol.Optional("price"): PRICE,
    vol.Optional("price_entity"): cv.entity_id,
    vol.Optional("surcharge"): PRICE,
    vol.Optional("tax_pct"): vol.All(vol.Coerce(float), vol.Range(min=0, max=100)),
    vol.Optional("export_price"): PRICE,
    vol.Optional("battery_kwh"): vol.All(vol.Coerce(float), vol.Range(min=0, max=1000)),
    vol.Optional("battery_kw"): vol.All(vol.Coerce(float), vol.Range(min=0.1, max=1000)),
}
# After a stop, the plan may not start the load again for at least this long.
SHORTEST_STOP = 15 * MINUTE
# It ends this long before it would cost a deadline.
STOP_SPARES = 45 * MINUTE


def register_services(hass: HomeAssistant) -> None:
    """Register the actions, whether or not a site is loaded."""
    register = hass.services.async_register
    register(DOMAIN, "get_plan", _async_get_plan, vol.Schema({}), SupportsResponse.ONLY)
    register(DOMAIN, "replan", _async_replan, vol.Schema({}))
    register(DOMAIN, "request", _async_request, vol.Schema(REQUEST), SupportsResponse.OPTIONAL)
    register(DOMAIN, "override", _async_override, vol.Schema(OVERRIDE))
    register(DOMAIN, "pause", _async_pause, vol.Schema(PAUSE))
    register(DOMAIN, "stop", _async_stop, vol.Schema(LOAD))
    register(DOMAIN, "skip", _async_skip, vol.Schema(LOAD))
    register(DOMAIN, "cancel", _async_cancel, vol.Schema(LOAD))
    # It reads any statistic and takes minutes, so it is not for every user.
    async_register_admin_service(
        hass, DOMAIN, "replay", _async_replay, vol.Schema(REPLAY), SupportsResponse.ONLY
    )


def _invalid(key: str, **placeholders: str) -> ServiceValidationError:
    return ServiceValidationError(
        translation_domain=DOMAIN, translation_key=key, translation_placeholders=placeholders
    )


def require_control(load: Controller) -> None:
    """Refuse to switch a device that the user has told us not to touch."""
    if not load.takes_commands:
        raise _invalid("supplier_schedules", name=load.name)
    if load.actuators and not load.in_control:
        raise _invalid("not_in_control", name=load.name)


def _site(call: ServiceCall) -> Coordinator:
    if not (entries := call.hass.config_entries.async_loaded_entries(DOMAIN)):
        raise _invalid("not_loaded")
    coordinator: Coordinator = entries[0].runtime_data.coordinator
    return coordinator


async def _async_authorize(
    call: ServiceCall, policy: str, platform: Platform, owner_id: str, key: str
) -> None:
    """Ask of the caller what the entity that does the like would."""
    if (user_id := call.context.user_id) is not None:
        user = await call.hass.auth.async_get_user(user_id)
        entity_id = entity_id_of(call.hass, platform, owner_id, key)
        if user is None or not may(user, policy, entity_id):
            raise Unauthorized(call.context, entity_id=entity_id, permission=policy)


async def _async_loads(call: ServiceCall) -> list[Controller]:
    coordinator = _site(call)
    registry = dr.async_get(call.hass)
    loads = []
    for device_id in call.data[ATTR_DEVICE_ID]:
        device = registry.async_get(device_id)
        if (
            load := coordinator.loads.controller(device.config_subentry_id if device else None)
        ) is None:
            raise _invalid("not_a_load", device=(device and device.name) or device_id)
        await _async_authorize(call, POLICY_CONTROL, Platform.BUTTON, load.id, "run_now")
        loads.append(load)
    return loads


async def _async_get_plan(call: ServiceCall) -> ServiceResponse:
    coordinator = _site(call)
    entry_id = coordinator.entry.entry_id
    await _async_authorize(call, POLICY_READ, Platform.CALENDAR, entry_id, "schedule")
    if coordinator.active_plan is None:
        await coordinator.async_plan()
    if coordinator.active_plan is None:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_plan")
    return describe_plan(coordinator, coordinator.active_plan, dt_util.utcnow())


async def _async_replan(call: ServiceCall) -> None:
    coordinator = _site(call)
    entry_id = coordinator.entry.entry_id
    await _async_authorize(call, POLICY_CONTROL, Platform.SWITCH, entry_id, "control")
    await coordinator.async_plan(afresh=True)
    if coordinator.failed:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_plan")


async def _async_replay(call: ServiceCall) -> ServiceResponse:
    data: SlotwiseData = _site(call).entry.runtime_data
    hass = call.hass
    for price in (call.data.get(key, 0) for key in ("price", "surcharge", "export_price")):
        if looks_like_cents(hass, price):
            raise _invalid(
                "price_in_cents",
                value=figure(hass, price),
                meant=figure(hass, price / 100),
                currency=hass.config.currency,
            )
    try:
        return await data.replay.async_run(call.data["days"], WhatIf.of(call.data))
    except ReplayError as err:
        raise _invalid(err.key, **err.placeholders) from err


def _span(data: dict[str, Any], now: datetime) -> tuple[datetime, datetime]:
    """Read the two times. A time of day means the next deadline, and the start before it."""
    not_before = data.get(CONF_NOT_BEFORE, now)
    ready_by = data[CONF_READY_BY]
    if isinstance(ready_by, time):
        after = max(now, dt_util.as_utc(not_before)) if isinstance(not_before, datetime) else now
        ready_by = Daily(ready_by, ready_by).next(after).end
    ready_by = dt_util.as_utc(ready_by)
    if isinstance(not_before, time):
        not_before = Daily(not_before, not_before).next(ready_by - timedelta(seconds=1)).start
    not_before = max(dt_util.as_utc(not_before), now)
    if ready_by <= now:
        raise _invalid("deadline_passed")
    if ready_by > now + FURTHEST:
        raise _invalid("deadline_too_far", days=str(FURTHEST.days))
    if ready_by <= not_before:
        raise _invalid("deadline_before_start")
    return not_before, ready_by


async def _async_request(call: ServiceCall) -> ServiceResponse:
    loads = await _async_loads(call)
    now = dt_util.utcnow()
    not_before, ready_by = _span(call.data, now)
    given = [field for field in AMOUNTS if field in call.data]
    for load in loads:
        if not load.takes_requests:
            raise _invalid("nothing_to_request", name=load.name)
        for field in given:
            if field not in load.request_fields:
                raise _invalid("field_does_not_fit", field=field, name=load.name)
    if len(given) > 1:
        raise _invalid("one_amount", fields=", ".join(given))
    duration = call.data.get("duration")
    request = Request(
        not_before=not_before,
        ready_by=ready_by,
        duration_s=duration.total_seconds() if duration else None,
        energy_kwh=call.data.get("energy_kwh"),
        target_level=call.data.get(CONF_TARGET_LEVEL),
    )
    for load in loads:
        load.request(request, now)
    await _async_take_effect(call)
    if not call.return_response:
        return None
    if _site(call).failed:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="no_plan")
    return describe_request(loads, request, now)


async def _async_override(call: ServiceCall) -> None:
    loads = await _async_loads(call)
    now = dt_util.utcnow()
    for load in loads:
        require_control(load)
    for load in loads:
        load.override(Override(on=call.data["state"], until=now + call.data["duration"]), now)
    await _async_take_effect(call)


async def _async_pause(call: ServiceCall) -> None:
    loads = await _async_loads(call)
    now = dt_util.utcnow()
    _, until = _span({CONF_READY_BY: call.data["until"]}, now)
    for load in loads:
        _require_stoppable(load)
    for load in loads:
        load.override(Override(on=False, until=until), now)
    await _async_take_effect(call)


def _require_stoppable(load: Controller) -> None:
    require_control(load)
    if load.running and load.actuators and not load.sheddable:
        raise _invalid("never_cut", name=load.name)


async def _async_stop(call: ServiceCall) -> None:
    loads = await _async_loads(call)
    now = dt_util.utcnow()
    for load in loads:
        _require_stoppable(load)
    for load in loads:
        # A run that was forced would have ended with its override, whatever the plan shows.
        runs = load.schedule.runs if load.schedule and not load.progress.override else []
        until = max((run.end for run in runs if run.holds(now)), default=now)
        if load.slack_is_to_deadline:
            until = min(until, now + load.slack(now) - STOP_SPARES)
        load.override(Override(on=False, until=max(until, now + SHORTEST_STOP)), now)
    await _async_take_effect(call)


async def _async_skip(call: ServiceCall) -> None:
    loads = await _async_loads(call)
    now = dt_util.utcnow()
    for load in loads:
        if not load.facts(now).skippable:
            raise _invalid("nothing_to_skip", name=load.name)
    for load in loads:
        load.skip(now)
    await _async_take_effect(call)


async def _async_cancel(call: ServiceCall) -> None:
    for load in await _async_loads(call):
        load.cancel()
    await _async_take_effect(call)


async def _async_take_effect(call: ServiceCall) -> None:
    coordinator = _site(call)
    coordinator.loads.act()
    await coordinator.async_plan()
