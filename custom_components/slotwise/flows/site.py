"""The site's forms: what there is, each tariff, and a summary."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlow, ConfigFlowResult
from homeassistant.helpers import selector as sel
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import dt as dt_util

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_CURTAIL,
    CONF_EXPORT,
    CONF_EXPORT_LIMIT_KW,
    CONF_GRID_POWER,
    CONF_HORIZON_H,
    CONF_HOUSE_POWER,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
    CONF_OUTDOOR,
    CONF_OUTDOOR_SENSOR,
    CONF_PEAK_PRICE,
    CONF_PV,
    CONF_PV_COST,
    CONF_PV_POWER,
    CONF_SLOT_MINUTES,
    DOMAIN,
    TRIED_PRICES,
)
from ..helpers.states import read_celsius
from ..sources import Sources
from ..sources.errors import ACCEPTED_DOUBTS, SourceError
from ..sources.feed import Feed
from ..sources.managed_energy import ManagedEnergy
from ..sources.prices import PriceFeed
from ..sources.pv import ForecastFeed
from .form import Field, Form, FormError, choice, entity, number
from .site_defaults import async_suggestions
from .site_summary import summary
from .tariff import async_try_source, field_for, peak_fields, price_box, tariff_form
from .times import with_clock_times

TARIFF_TYPES = ("entity", "periods", "fixed")
# Slots lie on the clock, so their length divides the hour.
SLOT_MINUTES = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)


class SiteFlow(ConfigFlow):
    """The site's form, for set-up and reconfiguration alike."""

    def __init__(self) -> None:
        """Start with no answers."""
        self._data: dict[str, Any] = {}
        self._types: dict[str, str] = {}
        self._suggested: Mapping[str, Any] = {}
        self._choices: Sequence[str] = ()
        self._tried: dict[str, PriceFeed] = {}
        self._sources: Sources | None = None
        self._asked: list[list[str]] = []

    @property
    def _before(self) -> Mapping[str, Any]:
        return self._get_reconfigure_entry().data if self.source == SOURCE_RECONFIGURE else {}

    def _site_form(self) -> Form:
        outdoor = sel.EntitySelectorConfig(
            filter=[{"domain": "weather"}, {"domain": "sensor", "device_class": "temperature"}]
        )
        slots = sel.SelectSelectorConfig(
            options=[
                sel.SelectOptionDict(value=str(item), label=f"{item} min") for item in SLOT_MINUTES
            ],
            mode=sel.SelectSelectorMode.DROPDOWN,
        )
        return Form(
            [
                Field(CONF_IMPORT, choice("tariff", TARIFF_TYPES, listed=True), "entity"),
                Field(CONF_PV, entity(["sensor"], multiple=True), optional=True),
                Field(CONF_EXPORT, choice("tariff", ("none", *TARIFF_TYPES)), "none"),
                Field(CONF_OUTDOOR, sel.EntitySelector(outdoor), optional=True),
            ],
            {
                "sensors": [
                    Field(CONF_PV_POWER, entity(["sensor"], ["power", "energy"]), optional=True),
                    Field(CONF_HOUSE_POWER, entity(["sensor"], ["power", "energy"]), optional=True),
                    Field(CONF_OUTDOOR_SENSOR, entity(["sensor"], "temperature"), optional=True),
                ],
                "peak": peak_fields(self.hass),
                "advanced": [
                    Field(CONF_IMPORT_LIMIT_KW, number(0.5, 10_000, "kW"), optional=True),
                    Field(CONF_GRID_POWER, entity(["sensor"], "power"), optional=True),
                    Field(CONF_EXPORT_LIMIT_KW, number(0, 10_000, "kW"), optional=True),
                    Field(CONF_CURTAIL, sel.BooleanSelector(), optional=True),
                    Field(CONF_BASE_LOAD_KW, number(0, 10_000, "kW"), 0.3),
                    Field(CONF_PV_COST, price_box(self.hass, 0), 0),
                    Field(CONF_SLOT_MINUTES, sel.SelectSelector(slots), "15"),
                    Field(CONF_HORIZON_H, number(12, 72, "h", 1), 48),
                ],
            },
        )

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask what the home has."""
        if user_input is None:
            self._suggested = self._data or self._before or await async_suggestions(self.hass)
        form = self._site_form()
        values = dict(self._suggested)
        error = None
        values |= {key: values[key]["type"] for key in (CONF_IMPORT, CONF_EXPORT) if key in values}
        if CONF_SLOT_MINUTES in values:
            values[CONF_SLOT_MINUTES] = str(values[CONF_SLOT_MINUTES])
        if user_input is not None:
            values = with_clock_times(form.answers(user_input, values))
            try:
                await self._async_check_site(values)
            except FormError as err:
                error = err
            else:
                self._types = {key: values.pop(key) for key in (CONF_IMPORT, CONF_EXPORT)}
                self._data = values | {
                    key: int(values[key]) for key in (CONF_SLOT_MINUTES, CONF_HORIZON_H)
                }
                return await self.async_step_tariff()
        return self.async_show_form(
            step_id="user",
            last_step=False,
            **form.show(values, error),
        )

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go through the same forms, with today's answers filled in."""
        return await self.async_step_user(user_input)

    def _ask_once(self, feed: Feed, field_key: str) -> None:
        """Show a doubt as an error. Sending the same answer again accepts it."""
        if feed.doubt is None:
            return
        subject = [feed.entity_id, feed.doubt.key]
        if subject not in (*self._asked, *self._before.get(ACCEPTED_DOUBTS, ())):
            self._asked.append(subject)
            detail = feed.doubt.detail
            raise FormError(field_key, feed.doubt.key, entity=feed.entity_id, detail=detail)

    async def _async_check_site(self, values: Mapping[str, Any]) -> None:
        for entity_id in values.get(CONF_PV, ()):
            feed = ForecastFeed(self.hass, entity_id)
            try:
                await feed.async_read(dt_util.utcnow())
            except SourceError as err:
                # A source that is away just now must not stand in the way of other edits.
                if entity_id not in self._before.get(CONF_PV, ()):
                    raise FormError(CONF_PV, err.key, entity=entity_id, detail=err.detail) from err
            self._ask_once(feed, CONF_PV)
        outdoor = values.get(CONF_OUTDOOR)
        if (
            outdoor not in (None, self._before.get(CONF_OUTDOOR))
            and read_celsius(self.hass, outdoor) is None
        ):
            raise FormError(CONF_OUTDOOR, "no_temperature", entity=str(outdoor))
        if values.get(CONF_IMPORT_LIMIT_KW, float("inf")) <= values[CONF_BASE_LOAD_KW]:
            raise FormError(CONF_IMPORT_LIMIT_KW, "limit_below_base_load")
        if CONF_PEAK_PRICE in values and CONF_GRID_POWER not in values:
            raise FormError(CONF_GRID_POWER, "peak_needs_meter")

    async def async_step_tariff(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the first tariff that is still open; sum up when none is."""
        if self._types.get(CONF_EXPORT) == "none":
            self._data[CONF_EXPORT] = {"type": self._types.pop(CONF_EXPORT)}
        if not self._types:
            return await self.async_step_summary()
        key, tariff_type = next(iter(self._types.items()))
        values = self._suggested.get(key, {})
        error = None
        if user_input is None:
            self._choices = [values["series"]] if "series" in values else ()
        else:
            answers = tariff_form(self.hass, tariff_type, self._choices).answers(user_input, values)
            values = {"type": tariff_type, **with_clock_times(answers)}
            try:
                self._data[key] = await self._async_check_tariff(key, values)
            except FormError as err:
                error = err
                self._choices = getattr(err.__cause__, "choices", ()) or self._choices
            else:
                del self._types[key]
                return await self.async_step_tariff()
        return self.async_show_form(
            step_id=f"{key.removesuffix('_tariff')}_{tariff_type}",
            last_step=False,
            **tariff_form(self.hass, tariff_type, self._choices).show(values, error),
        )

    # Each form has a step of its own for the sake of its text.
    async_step_import_entity = async_step_tariff
    async_step_import_periods = async_step_tariff
    async_step_import_fixed = async_step_tariff
    async_step_export_entity = async_step_tariff
    async_step_export_periods = async_step_tariff
    async_step_export_fixed = async_step_tariff

    async def _async_check_tariff(self, key: str, values: dict[str, Any]) -> dict[str, Any]:
        if values["type"] == "periods" and "periods" not in values:
            raise FormError("periods", "no_periods")
        if "entity_id" not in values:
            return values
        try:
            values, self._tried[key] = await async_try_source(self.hass, values)
        except FormError:
            before = self._before.get(key, {})
            if any(
                values.get(name) != before.get(name) for name in ("entity_id", "unit", "series")
            ):
                raise
            found_out = ("from_history", "follows", "currency")
            return values | {name: before[name] for name in found_out if name in before}
        if (doubt := self._tried[key].doubt) is not None:
            self._ask_once(self._tried[key], field_for(doubt.key))
        return values

    async def async_step_summary(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show what was understood, with the choice of going back."""
        sources = Sources(self.hass, self._data, ManagedEnergy({}))
        self._sources = sources
        for key, feed in self._tried.items():
            sources.adopt(self._data[key], feed)
        others = (feed for feed in sources.feeds if not isinstance(feed, PriceFeed))
        await asyncio.gather(*(feed.async_refresh(dt_util.utcnow()) for feed in others))
        await async_get_translations(self.hass, self.hass.config.language, "common", [DOMAIN])
        return self.async_show_menu(
            step_id="summary",
            menu_options=["save", "again"],
            description_placeholders={"summary": summary(self.hass, self._data, sources)},
        )

    async def async_step_again(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Start over, with the answers so far filled in."""
        self._tried = {}
        return await self.async_step_user()

    async def async_step_save(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Store the site."""
        assert self._sources is not None
        # A doubt that was met with another answer is gone, and has not been accepted.
        doubts = [
            [feed.entity_id, feed.doubt.key]
            for feed in (*self._tried.values(), *self._sources.pv)
            if feed.doubt is not None
        ]
        accepted = [item for item in self._asked if item in doubts]
        if accepted := [*self._before.get(ACCEPTED_DOUBTS, ()), *accepted]:
            self._data[ACCEPTED_DOUBTS] = accepted
        self.hass.data[TRIED_PRICES] = self._sources.memory()
        if self.source == SOURCE_RECONFIGURE:
            return self.async_update_and_abort(self._get_reconfigure_entry(), data=self._data)
        return self.async_create_entry(title="Slotwise", data=self._data)
