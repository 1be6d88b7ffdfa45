"""The site's forms: what there is, then each tariff."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigFlow, ConfigFlowResult
from homeassistant.helpers import selector as sel

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_EXPORT,
    CONF_HORIZON_H,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
    CONF_OUTDOOR,
    CONF_PV,
    CONF_PV_COST,
    CONF_SLOT_MINUTES,
)
from ..readings import known_state, read_celsius
from ..sources.errors import SourceError
from ..sources.prices import read_prices
from ..sources.pv import read_pv
from ..sources.units import PRICE_UNITS
from .form import PERIOD, Field, Form, FormError, choice, entity, number, rows
from .times import with_clock_times

TARIFF_TYPES = ("entity", "periods", "fixed")
# Slots lie on the clock, so their length divides the hour.
SLOT_MINUTES = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
MAX_PRICE = 100_000


class SiteFlow(ConfigFlow):
    """Serves set-up and reconfiguration alike."""

    def __init__(self) -> None:
        """Start with no answers."""
        self._data: dict[str, Any] = {}
        self._types: dict[str, str] = {}

    @property
    def _before(self) -> Mapping[str, Any]:
        return self._get_reconfigure_entry().data if self.source == SOURCE_RECONFIGURE else {}

    def _price(self, low: float | None = None) -> sel.NumberSelector:
        # The frontend would prefill a lower limit, and prices may be negative.
        return number(low, MAX_PRICE, f"{self.hass.config.currency}/kWh")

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
        weather = next(iter(self.hass.states.async_entity_ids("weather")), None)
        return Form(
            [
                Field(CONF_IMPORT, choice("tariff", TARIFF_TYPES, listed=True), "entity"),
                Field(CONF_PV, entity(["sensor"], multiple=True), optional=True),
                Field(CONF_EXPORT, choice("tariff", ("none", *TARIFF_TYPES)), "none"),
                Field(CONF_OUTDOOR, sel.EntitySelector(outdoor), weather, optional=True),
            ],
            {
                "advanced": [
                    Field(CONF_IMPORT_LIMIT_KW, number(0.5, 10_000, "kW"), optional=True),
                    Field(CONF_BASE_LOAD_KW, number(0, 10_000, "kW"), 0.3),
                    Field(CONF_PV_COST, self._price(0), 0),
                    Field(CONF_SLOT_MINUTES, sel.SelectSelector(slots), "15"),
                    Field(CONF_HORIZON_H, number(12, 72, "h", 1), 48),
                ]
            },
        )

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask what the home has."""
        form, values, error = self._site_form(), dict(self._before), None
        if values:
            values |= {key: values[key]["type"] for key in (CONF_IMPORT, CONF_EXPORT)}
            values[CONF_SLOT_MINUTES] = str(values[CONF_SLOT_MINUTES])
        if user_input is not None:
            values = form.answers(user_input, values)
            try:
                self._check_site(values)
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

    def _check_site(self, values: Mapping[str, Any]) -> None:
        # A source that is away just now must not stand in the way of other edits.
        for entity_id in {*values.get(CONF_PV, ())} - {*self._before.get(CONF_PV, ())}:
            try:
                if (state := known_state(self.hass, entity_id)) is None:
                    raise SourceError("source_unavailable")
                read_pv(state)
            except SourceError as err:
                key = "no_forecast" if err.key == "no_series" else err.key
                raise FormError(CONF_PV, key, entity=entity_id) from err
        outdoor = values.get(CONF_OUTDOOR)
        if (
            outdoor not in (None, self._before.get(CONF_OUTDOOR))
            and read_celsius(self.hass, outdoor) is None
        ):
            raise FormError(CONF_OUTDOOR, "no_temperature", entity=str(outdoor))
        if values.get(CONF_IMPORT_LIMIT_KW, float("inf")) <= values[CONF_BASE_LOAD_KW]:
            raise FormError(CONF_IMPORT_LIMIT_KW, "limit_below_base_load")

    def _tariff_form(self, tariff_type: str) -> Form:
        price = Field("price", self._price())
        if tariff_type == "periods":
            return Form([price, Field("periods", rows("periods", [*PERIOD[:2], price, PERIOD[2]]))])
        if tariff_type == "entity":
            unit = Field("unit", choice("price_unit", [*PRICE_UNITS]), optional=True)
            return Form([Field("entity_id", entity(["sensor", "event"])), unit])
        return Form([price])

    async def async_step_tariff(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the first tariff that is still open; finish when none is."""
        if self._types.get(CONF_EXPORT) == "none":
            self._data[CONF_EXPORT] = {"type": self._types.pop(CONF_EXPORT)}
        if not self._types:
            return self._finish()
        key, tariff_type = next(iter(self._types.items()))
        form, values, error = self._tariff_form(tariff_type), self._before.get(key, {}), None
        if user_input is not None:
            values = {"type": tariff_type, **with_clock_times(form.answers(user_input, values))}
            try:
                if values != self._before.get(key):
                    self._check_tariff(values)
            except FormError as err:
                error = err
            else:
                self._data[key] = values
                del self._types[key]
                return await self.async_step_tariff()
        return self.async_show_form(
            step_id=f"{key.removesuffix('_tariff')}_{tariff_type}",
            last_step=len(self._types) == 1,
            **form.show(values, error),
        )

    # Each form has a step of its own for the sake of its text.
    async_step_import_entity = async_step_import_periods = async_step_import_fixed = (
        async_step_tariff
    )
    async_step_export_entity = async_step_export_periods = async_step_export_fixed = (
        async_step_tariff
    )

    def _check_tariff(self, values: Mapping[str, Any]) -> None:
        if values["type"] == "periods" and "periods" not in values:
            raise FormError("periods", "no_periods")
        if (entity_id := values.get("entity_id")) is None:
            return
        try:
            if (state := known_state(self.hass, entity_id)) is None:
                raise SourceError("source_unavailable")
            read_prices(state, values.get("unit"))
        except SourceError as err:
            field = "unit" if err.key == "unknown_unit" else "entity_id"
            raise FormError(field, err.key, entity=entity_id, detail=err.detail) from err

    def _finish(self) -> ConfigFlowResult:
        if self.source == SOURCE_RECONFIGURE:
            return self.async_update_and_abort(self._get_reconfigure_entry(), data=self._data)
        return self.async_create_entry(title="Slotwise", data=self._data)
