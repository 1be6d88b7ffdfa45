"""The site's first form, and the grid limit that follows from its answers."""

from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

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
    CONF_MAIN_FUSE,
    CONF_OUTDOOR,
    CONF_OUTDOOR_SENSOR,
    CONF_PV,
    CONF_PV_COST,
    CONF_PV_POWER,
    CONF_SLOT_MINUTES,
)
from ..grid.connection import country_of
from ..helpers.text import figure
from .form import Answers, Field, Form
from .pickers import entity, is_outdoor, may_be_solar
from .selectors import FLAG, choice, number
from .tariff import peak_fields, price_box

TARIFF_TYPES = ("entity", "periods", "fixed")
# Slots lie on the clock, so their length divides the hour.
SLOT_MINUTES = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)
UNKNOWN_FUSE = "unknown"
OTHER_FUSE = "other"
LIMIT = number(0.5, 10_000, "kW")


class FuseSelector(sel.SelectSelector):
    """A choice that begins blank. The frontend insists on an answer; programs need give none."""

    def __call__(self, data: Any) -> Any:
        """Let the blank pass."""
        return data if data == "" else super().__call__(data)


def _fuse_field(hass: HomeAssistant) -> Field:
    labels = {UNKNOWN_FUSE: UNKNOWN_FUSE}
    for key, connection in country_of(hass.config.country).connections.items():
        power = figure(hass, connection.limit_kw, ".3g")
        is_fuse = connection.label.endswith(" A")
        labels[key] = f"{connection.label} ({power} kW)" if is_fuse else connection.label
    labels[OTHER_FUSE] = OTHER_FUSE
    config = sel.SelectSelectorConfig(
        options=[sel.SelectOptionDict(value=key, label=label) for key, label in labels.items()],
        translation_key=CONF_MAIN_FUSE,
        mode=sel.SelectSelectorMode.DROPDOWN,
    )
    return Field(CONF_MAIN_FUSE, FuseSelector(config), "")


def site_form(hass: HomeAssistant) -> Form:
    """Ask what the home has."""
    slots = sel.SelectSelectorConfig(
        options=[
            sel.SelectOptionDict(value=str(item), label=f"{item} min") for item in SLOT_MINUTES
        ],
        mode=sel.SelectSelectorMode.DROPDOWN,
    )
    main = [
        Field(CONF_IMPORT, choice("tariff", TARIFF_TYPES, listed=True), "entity"),
        _fuse_field(hass),
        Field(CONF_GRID_POWER, entity(["sensor"], "power"), optional=True),
        Field(CONF_PV, entity(["sensor"], multiple=True, fits=may_be_solar), optional=True),
        Field(CONF_EXPORT, choice("tariff", ("none", *TARIFF_TYPES)), "none"),
        Field(CONF_OUTDOOR, entity(["weather", "sensor"], fits=is_outdoor), optional=True),
    ]
    sensors = [
        Field(CONF_PV_POWER, entity(["sensor"], ["power", "energy"]), optional=True),
        Field(CONF_HOUSE_POWER, entity(["sensor"], ["power", "energy"]), optional=True),
        Field(CONF_OUTDOOR_SENSOR, entity(["sensor"], "temperature"), optional=True),
    ]
    advanced = [
        Field(CONF_IMPORT_LIMIT_KW, LIMIT, optional=True),
        Field(CONF_EXPORT_LIMIT_KW, number(0, 10_000, "kW"), optional=True),
        Field(CONF_CURTAIL, FLAG, optional=True),
        Field(CONF_BASE_LOAD_KW, number(0, 10_000, "kW"), 0.3),
        Field(CONF_PV_COST, price_box(hass, 0), 0),
        Field(CONF_SLOT_MINUTES, sel.SelectSelector(slots), "15"),
        Field(CONF_HORIZON_H, number(12, 72, "h", 1), 48),
    ]
    return Form(main, {"sensors": sensors, "peak": peak_fields(hass), "advanced": advanced})


def with_limit(hass: HomeAssistant, answers: Answers) -> dict[str, Any]:
    """Store the lower of the fuse's power and a figure that was entered."""
    data = dict(answers)
    fuse = data.pop(CONF_MAIN_FUSE, "")
    if (connection := country_of(hass.config.country).connections.get(fuse)) is not None:
        entered_kw = data.get(CONF_IMPORT_LIMIT_KW, connection.limit_kw)
        data[CONF_IMPORT_LIMIT_KW] = min(entered_kw, connection.limit_kw)
        data[CONF_MAIN_FUSE] = fuse
    return data


def with_fuse(hass: HomeAssistant, data: Answers) -> dict[str, Any]:
    """Undo `with_limit`."""
    answers = dict(data)
    connection = country_of(hass.config.country).connections.get(data.get(CONF_MAIN_FUSE, ""))
    if connection is None:
        answers[CONF_MAIN_FUSE] = OTHER_FUSE if CONF_IMPORT_LIMIT_KW in data else UNKNOWN_FUSE
    elif data.get(CONF_IMPORT_LIMIT_KW) == connection.limit_kw:
        del answers[CONF_IMPORT_LIMIT_KW]
    return answers
