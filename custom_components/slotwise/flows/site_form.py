"""The site's first form, and the grid limit that follows from its answers."""

from dataclasses import asdict
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_CURTAIL,
    CONF_EXPORT,
    CONF_EXPORT_LIMIT_KW,
    CONF_EXPORT_POWER,
    CONF_GRID_POWER,
    CONF_HORIZON_H,
    CONF_HOUSE_POWER,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
    CONF_MAIN_FUSE,
    CONF_OUTDOOR,
    CONF_OUTDOOR_SENSOR,
    CONF_PHASE_ENTITIES,
    CONF_PV,
    CONF_PV_COST,
    CONF_PV_POWER,
    CONF_SLOT_MINUTES,
)
from ..grid.connection import country_of
from ..helpers.text import figure
from ..helpers.wiring import DELTA, Wiring
from .form import Answers, Field, Form, FormError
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
    phase = entity(["sensor"], ["current", "power"])
    connection = [
        Field("grid_phases", choice("grid_phases", ["1", "2", "3", DELTA]), optional=True),
        Field("voltage", number(100, 280, "V", 1), optional=True),
        Field("fuse_amps", number(6, 1000, "A"), optional=True),
        *(Field(key, phase, optional=True) for key in CONF_PHASE_ENTITIES),
        Field(CONF_EXPORT_POWER, entity(["sensor"], "power"), optional=True),
    ]
    return Form(
        main,
        {
            "connection": connection,
            "sensors": sensors,
            "peak": peak_fields(hass),
            "advanced": advanced,
        },
    )


def _fuse_answers(hass: HomeAssistant, fuse: str) -> dict[str, Any]:
    """Return the answers that choosing a fuse stands for."""
    if (connection := country_of(hass.config.country).connections.get(fuse)) is None:
        return {}
    if connection.wiring.fuse_amps is None:
        return {CONF_IMPORT_LIMIT_KW: connection.limit_kw}
    return asdict(connection.wiring)


def with_limit(hass: HomeAssistant, answers: Answers) -> dict[str, Any]:
    """Fill in what the fuse stands for, and store the lowest limit that the answers give."""
    fuse = answers.get(CONF_MAIN_FUSE, "")
    implied = _fuse_answers(hass, fuse)
    data = implied | dict(answers)
    # Many a one-phase home has a meter for three, so the fuse knows better than what was prefilled.
    if "grid_phases" in implied and not data["grid_phases"].startswith(implied["grid_phases"]):
        data["grid_phases"] = implied["grid_phases"]
    if not implied:
        data.pop(CONF_MAIN_FUSE, None)
    if "fuse_amps" in data and "grid_phases" not in data:
        raise FormError("grid_phases", "how_many_phases")
    wiring = Wiring.of(data)
    measured = [key for key in CONF_PHASE_ENTITIES if key in data]
    if len({data[key] for key in measured}) < len(measured):
        raise FormError(measured[-1], "same_sensor")
    if CONF_EXPORT_POWER in data and data.get(CONF_GRID_POWER) in (None, data[CONF_EXPORT_POWER]):
        raise FormError(CONF_GRID_POWER, "export_needs_import")
    given_kw = (item.get(CONF_IMPORT_LIMIT_KW) for item in (answers, implied))
    if limits_kw := [*filter(None, (*given_kw, wiring.limit_kw))]:
        data[CONF_IMPORT_LIMIT_KW] = min(limits_kw)
    return data


def with_fuse(hass: HomeAssistant, data: Answers) -> dict[str, Any]:
    """Undo `with_limit`, so that another fuse is not overruled by what this one stood for."""
    implied = _fuse_answers(hass, data.get(CONF_MAIN_FUSE, ""))
    fuse = OTHER_FUSE if CONF_IMPORT_LIMIT_KW in data else UNKNOWN_FUSE
    fuse = data[CONF_MAIN_FUSE] if implied else fuse
    implied.setdefault(CONF_IMPORT_LIMIT_KW, Wiring.of(data).limit_kw)
    answers = {key: value for key, value in data.items() if implied.get(key) != value}
    return answers | {CONF_MAIN_FUSE: fuse}


def without_old_limit(answers: Answers, before: Answers) -> dict[str, Any]:
    """Drop the figure that stood for the connection, once a fuse is chosen in its place."""
    chosen = answers.get(CONF_MAIN_FUSE) not in (None, OTHER_FUSE, UNKNOWN_FUSE)
    replaced = chosen and before.get(CONF_MAIN_FUSE) == OTHER_FUSE
    stale = replaced and answers.get(CONF_IMPORT_LIMIT_KW) == before.get(CONF_IMPORT_LIMIT_KW)
    return {key: item for key, item in answers.items() if key != CONF_IMPORT_LIMIT_KW or not stale}
