"""Add rules to the bill through their form, and read the prices that come out."""

from datetime import datetime

from homeassistant.components.calendar import CalendarEntity, CalendarEvent

from dev.simulation.entities import Simulated
from dev.simulation.forms import SAVE, async_add_site, filled


async def site(home, country, buy, sell=None, *, first=None, **advanced):
    """Set a site up. A tariff is a fixed price, or the answers to its form."""
    home.hass.config.country = country
    await home.house.async_start()
    answers = {"advanced": {"base_load_kw": 0, **advanced}, **(first or {})}
    forms = []
    for key, tariff in (("import_tariff", buy), ("export_tariff", sell)):
        form = tariff if isinstance(tariff, dict) else {"price": tariff}
        kind = "entity" if "entity_id" in form else "periods" if "periods" in form else "fixed"
        answers[key] = "none" if tariff is None else kind
        forms += [] if tariff is None else [form]
    home.entry = await async_add_site(home.hass, answers, *forms)
    await home.settle()


async def try_rule(home, recipe, name=None, **answers):
    """Go as far as the summary, or the first error."""
    await home.house.async_start()
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "tariff"), context={"source": "user"})
    chosen = filled(result, {"recipe": recipe, "name": name})
    result = await flows.async_configure(result["flow_id"], chosen)
    return await flows.async_configure(result["flow_id"], filled(result, answers))


async def add_rule(home, recipe, name=None, **answers):
    """Add a rule, keep its summary in `home.summary`, and return its id."""
    result = await try_rule(home, recipe, name, **answers)
    assert result["step_id"] == "summary", result.get("errors")
    home.summary = result["description_placeholders"]["summary"]
    await home.hass.config_entries.subentries.async_configure(result["flow_id"], SAVE)
    await home.settle()
    return list(home.entry.subentries)[-1]


async def slot_at(home, moment):
    slots = (await home.plan())["slots"]
    return next(slot for slot in slots if moment < datetime.fromisoformat(slot["end"]))


async def buy(home, *moments):
    return [(await slot_at(home, moment))["import_price"] for moment in moments]


async def sell(home, *moments):
    return [(await slot_at(home, moment))["export_price"] for moment in moments]


class Calendar(Simulated, CalendarEntity):
    """A calendar whose state shows nothing of its later events."""

    domain = "calendar"
    event = None

    def __init__(self, house, name, *events):
        super().__init__(house, name)
        self.events = [CalendarEvent(*event) for event in events]

    async def async_get_events(self, hass, start_date, end_date):
        return [
            event
            for event in self.events
            if event.start_datetime_local < end_date and event.end_datetime_local > start_date
        ]
