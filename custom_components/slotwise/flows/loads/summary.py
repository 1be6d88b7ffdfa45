"""Say what a new load would do, before it is saved."""

from collections.abc import Iterator
from datetime import datetime

from homeassistant.config_entries import ConfigEntry, ConfigEntryState, ConfigSubentry
from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import dt as dt_util

from ...active_plan import LoadSchedule
from ...const import DOMAIN, LOGGER
from ...grid.connection import country_of
from ...helpers.text import figure, phrase
from ...helpers.timeline import DAY
from ...loads.controller import Controller
from ...runtime.preview import async_preview

MOST_RUNS = 4


async def async_summary(hass: HomeAssistant, entry: ConfigEntry, subentry: ConfigSubentry) -> str:
    """Return Markdown with its first runs and their cost."""
    await async_get_translations(hass, hass.config.language, "common", [DOMAIN])
    data = entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
    if data is None or data.state.active_plan is None:
        return phrase(hass, "preview_none")
    try:
        load = await async_preview(data.loads, data.state.active_plan, subentry)
        return "\n\n".join(_paragraphs(load, dt_util.utcnow()))
    except Exception:
        # The answers are sound, and must not be lost for the sake of a preview.
        LOGGER.exception("The first plan of %r cannot be shown", subentry.title)
        return phrase(hass, "preview_none")


def _paragraphs(load: Controller, now: datetime) -> Iterator[str]:
    hass = load.hass
    schedule = load.schedule
    if schedule is None:
        yield phrase(hass, "preview_no_reading" if load.cannot_plan else "preview_no_work")
        return
    if "loaded" in load.entity_keys:
        yield phrase(hass, "preview_if_loaded")
    yield _runs(hass, schedule, now) or phrase(hass, "preview_no_runs")
    if (cost := schedule.cost_next_day(now)) is not None:
        amount = f"{figure(hass, abs(cost), '.2f')} {hass.config.currency}"
        yield phrase(hass, "preview_gain" if round(cost, 2) < 0 else "preview_cost", amount=amount)
    if load.shortfalls:
        yield phrase(hass, "preview_shortfall")
    usual_kw = country_of(hass.config.country).usual_kw
    if (peak_kw := schedule.active_plan.unguarded_kw(usual_kw)) is not None:
        yield phrase(hass, "preview_no_limit", power=figure(hass, peak_kw))


def _runs(hass: HomeAssistant, schedule: LoadSchedule, now: datetime) -> str:
    """List the runs of the next day, or else the first."""
    ahead = [run for run in schedule.runs if run.end > now]
    runs = [run for run in ahead if run.start < now + DAY] or ahead[:1]
    lines = []
    for run in runs[:MOST_RUNS]:
        start = dt_util.as_local(max(run.start, now))
        end = dt_util.as_local(run.end)
        day = phrase(hass, f"day_{WEEKDAYS[start.weekday()]}")
        lines.append(f"- {day} {start:%H:%M}\N{EN DASH}{end:%H:%M}")
    if len(runs) > MOST_RUNS:
        lines.append(f"- {phrase(hass, 'preview_more', count=len(runs) - MOST_RUNS)}")
    return "\n".join(lines)
