"""Sum a load up as a status, and notice what is worth announcing."""

from datetime import datetime
from typing import Any

from ..active_plan import LoadSchedule
from .controller import Controller
from .progress import Override
from .status import Activity, Reason, Status

type Announcement = tuple[Activity, dict[str, Any]]

LIMITS = (Reason.GRID_LIMIT, Reason.SHARED_CIRCUIT)


def status_of(load: Controller, fault: Reason | None, now: datetime) -> tuple[Status, Reason]:
    """Return the status that matters most, and its reason."""
    if not load.in_control:
        return Status.MANUAL, Reason.AUTOMATIC_OFF if load.home.control else Reason.CONTROL_OFF
    if fault is not None:
        return Status.FAULT, fault
    if override := load.progress.override:
        return Status.OVERRIDDEN, _why_overridden(load, override)
    if load.shortfalls:
        return Status.AT_RISK, Reason(load.shortfalls[0].reason)
    if load.progress.level:
        if resting := load.why_resting(now):
            return resting
        if load.running:
            return Status.RUNNING, load.why_running(now)
        return Status.WAITING, Reason.STARTING
    if load.running and load.schedule is not None:
        return Status.RUNNING, Reason.STOPPING
    if load.limit is not None and load.wanted_level:
        return Status.WAITING, load.limit.reason
    return load.at_rest(now) or _waiting(load, now)


def _why_overridden(load: Controller, override: Override) -> Reason:
    if load.limit is not None and load.held_back and (override.on or override.by_hand):
        return load.limit.reason
    if override.by_hand:
        return Reason.CHANGED_BY_HAND
    return Reason.HELD_ON if override.on else Reason.HELD_OFF


def _waiting(load: Controller, now: datetime) -> tuple[Status, Reason]:
    if load.schedule is None:
        return Status.WAITING, Reason.PLANNING
    start = load.schedule.next_start(now)
    on_surplus = start is not None and load.schedule.on_surplus(start)
    return Status.WAITING, Reason.SOLAR_LATER if on_surplus else Reason.BETTER_LATER


def shortfall_of(load: Controller) -> dict[str, Any] | None:
    """Describe the first need that the plan cannot meet."""
    if load.schedule is None or not load.shortfalls:
        return None
    first = load.shortfalls[0]
    return {
        "reason": first.reason,
        "amount": round(first.amount, 2),
        "unit": first.unit,
        "due": load.schedule.active_plan.timeline.edge(first.due).isoformat(),
    }


def announcements(
    load: Controller, status: Status, reason: Reason, now: datetime
) -> list[Announcement]:
    """Return what has changed since the last call, and remember it."""
    progress = load.progress
    news = list[Announcement]()
    if load.running != progress.running:
        progress.running = load.running
        news.append(
            (Activity.STARTED if load.running else Activity.STOPPED, {"reason": reason.value})
        )
    if load.finished and not load.running:
        load.finished = False
        news.append((Activity.FINISHED, {}))
    # Until there is a plan, a status says nothing about what was announced before.
    if load.schedule is not None:
        news += _plan_news(load, load.schedule, now)
    if load.schedule is not None or status is Status.FAULT:
        # A person is told when a limit overrules them, and of each new kind of fault.
        overruled = status is Status.OVERRIDDEN and reason in LIMITS
        detail = reason.value if overruled or status is Status.FAULT else None
        is_news = status != progress.status or detail not in (None, progress.announced_reason)
        progress.status = status.value
        progress.announced_reason = detail
        if is_news and status in (Status.OVERRIDDEN, Status.FAULT):
            news.append((Activity(status), {"reason": reason.value}))
    return news


def _plan_news(load: Controller, schedule: LoadSchedule, now: datetime) -> list[Announcement]:
    progress = load.progress
    news = list[Announcement]()
    if (start := schedule.next_start(now)) != progress.announced_start:
        progress.announced_start = start
        if start is not None:
            news.append((Activity.PLANNED, {"start": start.isoformat()}))
    if bool(load.shortfalls) != progress.at_risk:
        progress.at_risk = bool(load.shortfalls)
        if shortfall := shortfall_of(load):
            news.append((Activity.AT_RISK, shortfall))
    return news
