"""The form that adds a rule to the bill: a recipe, its numbers, and the prices that come out."""

from dataclasses import replace
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigSubentry, SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers import entity_registry as er, selector as sel
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import dt as dt_util

from ..const import CONF_EXPORT, CONF_GRID_POWER, CONF_IMPORT, DOMAIN, TARIFF, TRIED_PRICES
from ..helpers.serialize import decode
from ..helpers.text import phrase, plain
from ..loads import CONTROLLERS
from ..sources import Sources
from ..sources.bill.contract import Contract
from ..sources.bill.model import IMPORT, Basis, Effect, OwnMeter, Part, PeakFee, Term
from ..sources.bill.recipes import RECIPES
from ..sources.bill.rules import RuleSettings
from ..sources.managed_energy import ManagedEnergy
from .bill_recipes import BY_COUNTRY, GENERAL, ONE_OF, RecipeForms
from .bill_summary import bill_lines
from .form import Answers, Field, Form, FormError
from .loads.checks import LoadChecks
from .plausibility import Plausibility
from .selectors import choice
from .tariff import async_try_source
from .times import with_clock_times
from .when import check_rows, check_when


class BillRuleFlow(LoadChecks):
    """A rule is no load: it has no device, and only changes what energy costs."""

    def __init__(self) -> None:
        """Start with no answers."""
        self._recipe = ""
        self._title = ""
        self._answers: dict[str, Any] = {}
        self._data: dict[str, Any] = {}
        self._plausibility = Plausibility()

    @property
    def _before(self) -> ConfigSubentry | None:
        return self._get_reconfigure_subentry() if self.source == SOURCE_RECONFIGURE else None

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Offer the country's recipes, and then the general ones."""
        hass = self.hass
        offered = [*BY_COUNTRY.get(hass.config.country or "", ()), *GENERAL]
        if not self._members:
            offered.remove("own_meter")
        if before := self._before:
            offered = [before.data["recipe"]]
        form = Form(
            [
                Field("recipe", choice("recipe", offered, listed=True), offered[0]),
                Field(CONF_NAME, sel.TextSelector(), optional=True),
            ]
        )
        values = {CONF_NAME: before.title} if before else {}
        error = None
        if user_input is not None:
            values = form.answers(user_input, values)
            self._recipe = values["recipe"]
            try:
                self._check_alone()
                self._title = self.check_name(values.get(CONF_NAME) or await self._async_title())
            except FormError as err:
                error = err
            else:
                self._answers = dict(before.data) if before else {}
                return await self.async_step_numbers()
        shown = form.show(hass, values, error)
        return self.async_show_form(step_id="user", last_step=False, **shown)

    async_step_reconfigure = async_step_user

    def _check_alone(self) -> None:
        for other in self.others:
            pair = {self._recipe, other.data.get("recipe")}
            if any(pair <= group for group in ONE_OF):
                raise FormError("recipe", "other_scheme", name=plain(other.title))

    async def _async_title(self) -> str:
        """Name it after its recipe, with a number if that is taken."""
        texts = await async_get_translations(
            self.hass, self.hass.config.language, "selector", [DOMAIN]
        )
        name = texts[f"component.{DOMAIN}.selector.recipe.options.{self._recipe}"]
        taken = {other.title.casefold() for other in self.others}
        titles = [name, *(f"{name} {number}" for number in range(2, len(taken) + 3))]
        return next(title for title in titles if title.casefold() not in taken)

    @property
    def _members(self) -> list[Field]:
        options = [
            sel.SelectOptionDict(value=item.subentry_id, label=item.title)
            for item in self.others
            if (kind := CONTROLLERS.get(item.subentry_type)) and not kind.balances_grid
        ]
        config = sel.SelectSelectorConfig(options=options, multiple=True)
        return [Field("members", sel.SelectSelector(config))] if options else []

    async def async_step_numbers(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask what the recipe needs."""
        form = RecipeForms(self.hass, self._members).form(self._recipe)
        known = {key: value for key, value in self._answers.items() if key in form.by_key}
        if "members" in known:
            present = {other.subentry_id for other in self.others}
            known["members"] = [item for item in known["members"] if item in present]
        error = None
        if user_input is not None:
            self._answers = with_clock_times(form.answers(user_input, known))
            try:
                stored = self._before.data if self._before else {}
                self._plausibility.check(self.hass, form.by_key.values(), self._answers, stored)
                self._data = await self._async_checked(form, self._answers)
            except FormError as err:
                error = err
                known = self._answers
            else:
                return await self.async_step_summary()
        about = phrase(self.hass, f"recipe_{self._recipe}")
        shown = form.show(self.hass, known, error, about=about)
        return self.async_show_form(step_id="numbers", last_step=False, **shown)

    async def _async_checked(self, form: Form, answers: Answers) -> dict[str, Any]:
        """Return what is stored, or raise FormError."""
        for item in form.fields:
            if not item.optional and answers.get(item.key) in (None, []):
                raise FormError(item.key, "needs_answer")
        data = {"recipe": self._recipe, **answers}
        rule = decode(RuleSettings, data)
        check_rows(self.hass, answers, ("peak_periods", "rates"))
        for part in RECIPES[self._recipe](rule):
            self._check_part(part, rule)
        keys = (
            ("price_entity",)
            if self._recipe == "saving_sessions"
            else ("entity_id", "price_entity")
        )
        sources = [await self._async_source(key, answers) for key in keys if key in answers]
        return data | {"sources": sources}

    def _check_part(self, part: Part, rule: RuleSettings) -> None:
        config = self._get_entry().data
        has_market = any("entity_id" in config[key] for key in (CONF_IMPORT, CONF_EXPORT))
        if isinstance(part, Term | PeakFee):
            try:
                check_when(self.hass, part.when, has_market=has_market)
            except FormError as err:
                err.field_key = "price_entity" if err.key == "no_market_price" else err.field_key
                raise
        if isinstance(part, Term):
            _check_term(part)
        elif isinstance(part, PeakFee):
            _check_peak_fee(part, has_meter=CONF_GRID_POWER in config)
        elif isinstance(part, OwnMeter):
            taken = {
                item
                for other in self.others
                if other.subentry_type == TARIFF
                for item in other.data.get("members", ())
            }
            if taken.intersection(part.members):
                raise FormError("members", "on_another_meter")
            if part.terms[0].basis is Basis.NONE and not (rule.price or rule.rates):
                raise FormError("price", "needs_answer")

    async def _async_source(self, key: str, answers: Answers) -> dict[str, Any]:
        """Try an entity's prices. One that is away just now must not stand in an edit's way."""
        picked = answers[key]
        if (entry := er.async_get(self.hass).async_get(picked)) and entry.platform == DOMAIN:
            raise FormError(key, "price_of_itself")
        values = {"entity_id": picked}
        if self._recipe == "co2":
            # Its grams are read as they stand, and are in no currency.
            values |= {"unit": "major_per_kwh", "currency": self.hass.config.currency}
        elif key == "entity_id" and "unit" in answers:
            values["unit"] = answers["unit"]
        try:
            return (await async_try_source(self.hass, values))[0] | {"picked": picked}
        except FormError as err:
            for source in self._before.data["sources"] if self._before else ():
                if (source["picked"], source.get("unit")) == (picked, values.get("unit")):
                    return dict(source)
            if err.field_key != "unit" or key != "entity_id":
                err.field_key = key
            raise

    async def async_step_summary(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show tomorrow's prices with the rule, before it is saved."""
        entry = self._get_entry()
        own = ConfigSubentry(
            data=MappingProxyType(self._data),
            subentry_type=TARIFF,
            title=self._title,
            unique_id=None,
        )
        subentries = dict(entry.subentries)
        own_id = self._before.subentry_id if self._before else own.subentry_id
        subentries[own_id] = replace(own, subentry_id=own_id)
        contract = Contract.of(entry.data, subentries.values())
        sources = Sources(self.hass, entry.data, ManagedEnergy({}), contract)
        if data := getattr(entry, "runtime_data", None):
            sources.restore(data.sources.current.memory())
        await sources.async_refresh_bill(dt_util.utcnow())
        self.hass.data[TRIED_PRICES] = sources.memory()
        lines = bill_lines(
            self.hass, sources, {key: item.title for key, item in subentries.items()}
        )
        return self.async_show_menu(
            step_id="summary",
            menu_options=["save", "numbers"],
            description_placeholders={"summary": "\n\n".join(lines)},
        )

    async def async_step_save(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Store the rule."""
        if before := self._before:
            entry = self._get_entry()
            return self.async_update_and_abort(entry, before, title=self._title, data=self._data)
        return self.async_create_entry(title=self._title, data=self._data)


def _check_term(term: Term) -> None:
    if term.basis is Basis.IMPORT and term.direction == IMPORT:
        raise FormError("basis", "price_of_itself")
    if term.basis is Basis.NONE and (term.factor != 1 or (term.knee, term.floor) != (None, None)):
        raise FormError("basis", "needs_series")
    if term.effect is Effect.UNBILLED and term.direction != IMPORT:
        raise FormError("direction", "unbilled_is_for_import")
    cost = term.price if term.direction == IMPORT else -term.price
    is_daily = term.quota is not None and term.quota.per_day
    if (term.effect is Effect.UNBILLED or is_daily) and min(cost, term.factor) < 0:
        raise FormError("price", "must_be_a_cost")


def _check_peak_fee(fee: PeakFee, *, has_meter: bool) -> None:
    if not has_meter:
        raise FormError("base", "peak_needs_meter")
    if bool(fee.price) == bool(fee.steps):
        raise FormError("steps", "price_or_steps")
    for lower, higher in zip(fee.steps, fee.steps[1:], strict=False):
        if higher.from_kw == lower.from_kw or higher.fee < lower.fee:
            raise FormError("steps", "steps_order")
