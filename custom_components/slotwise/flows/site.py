"""The site's forms: what there is, each tariff, and a summary."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlow, ConfigFlowResult
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import dt as dt_util

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_EXPORT,
    CONF_EXPORT_POWER,
    CONF_GRID_POWER,
    CONF_GRID_REVERSED,
    CONF_HORIZON_H,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
    CONF_MAIN_FUSE,
    CONF_OUTDOOR,
    CONF_PHASE_ENTITIES,
    CONF_PV,
    CONF_SLOT_MINUTES,
    DOMAIN,
    TRIED_PRICES,
)
from ..grid.limits import limit_settings
from ..helpers.states import read_celsius
from ..sources import Sources
from ..sources.bill.contract import Contract
from ..sources.errors import ACCEPTED_DOUBTS, SourceError
from ..sources.feed import Feed
from ..sources.managed_energy import ManagedEnergy
from ..sources.prices import PriceFeed
from ..sources.pv import ForecastFeed
from .form import Field, Form, FormError
from .plausibility import Plausibility
from .site_defaults import async_suggestions
from .site_form import LIMIT, OTHER_FUSE, site_form, with_fuse, with_limit, without_old_limit
from .site_summary import summary
from .tariff import async_try_source, field_for, tariff_form
from .times import with_clock_times
from .when import check_rows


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
        self._plausibility = Plausibility()

    @property
    def _before(self) -> Mapping[str, Any]:
        return self._get_reconfigure_entry().data if self.source == SOURCE_RECONFIGURE else {}

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask what the home has."""
        if user_input is None:
            await async_get_translations(self.hass, self.hass.config.language, "common", [DOMAIN])
            known = self._data or self._before
            self._suggested = (
                with_fuse(self.hass, known) if known else await async_suggestions(self.hass)
            )
        form = site_form(self.hass)
        values = dict(self._suggested)
        error = None
        values |= {key: values[key]["type"] for key in (CONF_IMPORT, CONF_EXPORT) if key in values}
        if CONF_SLOT_MINUTES in values:
            values[CONF_SLOT_MINUTES] = str(values[CONF_SLOT_MINUTES])
        if user_input is not None:
            values = with_clock_times(form.answers(self._with_meter(user_input), values))
            values = without_old_limit(values, self._suggested)
            try:
                self._plausibility.check(self.hass, form.by_key.values(), values, self._suggested)
                data = with_limit(self.hass, values)
                await self._async_check_site(data)
            except FormError as err:
                error = err
            else:
                self._take(data)
                # Emptying the figure of a site that had one means that it has no limit.
                if values.get(CONF_MAIN_FUSE) == OTHER_FUSE != self._suggested.get(CONF_MAIN_FUSE):
                    return await self.async_step_limit()
                return await self.async_step_tariff()
        shown = form.show(self.hass, values, error)
        return self.async_show_form(step_id="user", last_step=False, **shown)

    def _with_meter(self, user_input: dict[str, Any]) -> dict[str, Any]:
        """Keep the meter for a program that knows it as part of a section that it leaves out."""
        if user_input.keys() & {CONF_MAIN_FUSE, "advanced"}:
            return user_input
        return {CONF_GRID_POWER: self._suggested.get(CONF_GRID_POWER), **user_input}

    def _take(self, data: dict[str, Any]) -> None:
        self._types = {key: data.pop(key) for key in (CONF_IMPORT, CONF_EXPORT)}
        data.pop(ACCEPTED_DOUBTS, None)
        if data.get(CONF_GRID_POWER) != self._suggested.get(CONF_GRID_POWER):
            data.pop(CONF_GRID_REVERSED, None)
        self._data = data | {key: int(data[key]) for key in (CONF_SLOT_MINUTES, CONF_HORIZON_H)}

    async def async_step_limit(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the limit of a connection that is not in the list, unless it was entered."""
        if CONF_IMPORT_LIMIT_KW in self._data:
            return await self.async_step_tariff()
        form = Form([Field(CONF_IMPORT_LIMIT_KW, LIMIT)])
        error = None
        if user_input is not None:
            try:
                self._plausibility.check(self.hass, form.fields, user_input, {})
                _check_limit(self._data | user_input)
            except FormError as err:
                error = err
            else:
                self._data |= user_input
                return await self.async_step_tariff()
        shown = form.show(self.hass, user_input or {}, error)
        return self.async_show_form(step_id="limit", last_step=False, **shown)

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
        _check_limit(values)
        check_rows(self.hass, values, ["peak_periods"])
        subentries = self._get_reconfigure_entry().subentries if self._before else {}
        if Contract.of(values, subentries.values()).peak_fees and CONF_GRID_POWER not in values:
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
            form = tariff_form(self.hass, tariff_type, self._choices)
            known = {name: values[name] for name in values if name in form.by_key}
            values = {"type": tariff_type, **with_clock_times(form.answers(user_input, known))}
            try:
                self._plausibility.check(self.hass, form.by_key.values(), values, known)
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
            **tariff_form(self.hass, tariff_type, self._choices).show(self.hass, values, error),
        )

    # Each form has a step of its own for the sake of its text.
    async_step_import_entity = async_step_tariff
    async_step_import_periods = async_step_tariff
    async_step_import_fixed = async_step_tariff
    async_step_export_entity = async_step_tariff
    async_step_export_periods = async_step_tariff
    async_step_export_fixed = async_step_tariff

    def _check_market(self, data: Mapping[str, Any]) -> None:
        """Refuse to take the price sensor from under a rule or a limit that goes by it."""
        if not self._before or any("entity_id" in data[key] for key in (CONF_IMPORT, CONF_EXPORT)):
            return
        subentries = self._get_reconfigure_entry().subentries
        whens = [*Contract.of({}, subentries.values()).whens, *limit_settings(subentries).values()]
        if any(when.price_below is not None and not when.price_entity for when in whens):
            raise FormError("base", "rule_needs_market")

    async def _async_check_tariff(self, key: str, values: dict[str, Any]) -> dict[str, Any]:
        if values["type"] == "periods" and "periods" not in values:
            raise FormError("periods", "no_periods")
        check_rows(self.hass, values, ["periods", "fees"])
        if len(self._types) == 1:
            self._check_market(self._data | {key: values})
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
        subentries = self._get_reconfigure_entry().subentries if self._before else {}
        contract = Contract.of(self._data, subentries.values())
        sources = Sources(self.hass, self._data, ManagedEnergy({}), contract)
        self._sources = sources
        for key, feed in self._tried.items():
            sources.adopt(self._data[key], feed)
        own = [sources.price_feed(key) for key in (CONF_IMPORT, CONF_EXPORT)]
        others = (feed for feed in sources.feeds if feed not in own)
        await asyncio.gather(*(feed.async_refresh(dt_util.utcnow()) for feed in others))
        has_meter = CONF_GRID_POWER in self._data
        names = {key: item.title for key, item in subentries.items()}
        return self.async_show_menu(
            step_id="summary",
            menu_options=["save", "reverse", "again"] if has_meter else ["save", "again"],
            description_placeholders={"summary": summary(self.hass, self._data, sources, names)},
        )

    async def async_step_reverse(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Turn the sign of the grid meter round, and sum up again."""
        self._data[CONF_GRID_REVERSED] = not self._data.get(CONF_GRID_REVERSED)
        return await self.async_step_summary()

    async def async_step_again(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Start over, with the answers so far filled in."""
        self._tried = {}
        return await self.async_step_user()

    def _enable_meters(self) -> None:
        """Enable the sensors that their integration ships disabled."""
        registry = er.async_get(self.hass)
        for key in (CONF_GRID_POWER, CONF_EXPORT_POWER, *CONF_PHASE_ENTITIES):
            entry = registry.async_get(self._data.get(key, ""))
            if entry is not None and entry.disabled_by is er.RegistryEntryDisabler.INTEGRATION:
                registry.async_update_entity(entry.entity_id, disabled_by=None)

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
        self._enable_meters()
        self.hass.data[TRIED_PRICES] = self._sources.memory()
        if self.source == SOURCE_RECONFIGURE:
            return self.async_update_and_abort(self._get_reconfigure_entry(), data=self._data)
        return self.async_create_entry(title="Slotwise", data=self._data)


def _check_limit(values: Mapping[str, Any]) -> None:
    if values.get(CONF_IMPORT_LIMIT_KW, float("inf")) <= values[CONF_BASE_LOAD_KW]:
        raise FormError(CONF_IMPORT_LIMIT_KW, "limit_below_base_load")
