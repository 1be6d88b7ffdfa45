"""Entity pickers that offer only what fits, and nothing of Slotwise's own."""

from collections.abc import Callable, Sequence

from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    PERCENTAGE,
    UnitOfElectricCurrent,
    UnitOfPower,
    UnitOfTemperature,
    UnitOfTime,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import config_validation as cv, entity_registry as er, selector as sel

from ..const import DOMAIN
from ..devices.power_number import NUMBERS, UNITS
from ..helpers.states import to_number

type Fits = Callable[[State], bool]


class Picker(sel.EntitySelector):
    """An entity selector with a test that its filter cannot express."""

    fits: Fits | None = None

    def narrowed(self, hass: HomeAssistant, picked: str | list[str] | None) -> sel.EntitySelector:
        """Return the selector to show. What has been picked stays on offer."""
        domains = {
            domain for item in cv.ensure_list(self.config["filter"]) for domain in item["domain"]
        }
        entries = er.async_get(hass).entities.values()
        unfit = {
            item.entity_id for item in entries if item.platform == DOMAIN and item.domain in domains
        }
        if (fits := self.fits) is not None:
            unfit |= {
                state.entity_id for state in hass.states.async_all(domains) if not fits(state)
            }
        excluded = sorted(unfit.difference(cv.ensure_list(picked)))
        return sel.EntitySelector({**self.config, "exclude_entities": excluded})


def entity(
    domains: Sequence[str],
    device_class: str | list[str] | None = None,
    *,
    multiple: bool = False,
    fits: Fits | None = None,
) -> Picker:
    """Ask for an entity."""
    wanted = sel.EntityWithDeviceFilterSelectorConfig(domain=list(domains))
    if device_class:
        wanted["device_class"] = device_class
    picker = Picker(sel.EntitySelectorConfig(filter=wanted, multiple=multiple))
    picker.fits = fits
    return picker


def _unit(state: State) -> str | None:
    return state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or None


def _device_class(state: State) -> str | None:
    return state.attributes.get(ATTR_DEVICE_CLASS)


def may_be_level(state: State) -> bool:
    """Tell whether nothing about an entity rules out a battery's level."""
    return _device_class(state) in (None, "battery") and _unit(state) in (None, PERCENTAGE)


def is_level(state: State) -> bool:
    """Tell whether an entity looks like a battery's level."""
    return may_be_level(state) and (_unit(state) is not None or to_number(state.state) is not None)


def is_current(state: State) -> bool:
    """Tell whether a number can be a charging current."""
    return _unit(state) in (None, UnitOfElectricCurrent.AMPERE)


def is_duration(state: State) -> bool:
    """Tell whether an entity can be a run time."""
    return _unit(state) in [*UnitOfTime] or (_unit(state) is None and state.domain in NUMBERS)


def is_status(state: State) -> bool:
    """Tell a state in words or codes from a measurement."""
    if state.domain != "sensor":
        return True
    return _unit(state) is None and _device_class(state) in (None, "enum")


def is_control(state: State) -> bool:
    """Rule out the numbers that set no power."""
    return state.domain not in NUMBERS or _unit(state) in UNITS


def may_heat(state: State) -> bool:
    """Rule out the numbers that are neither a curve's offset nor a flow temperature."""
    return state.domain not in NUMBERS or _unit(state) in (None, *UnitOfTemperature)


def is_power(state: State) -> bool:
    """Tell whether an entity is in a unit of power."""
    return _unit(state) in [*UnitOfPower]


def is_outdoor(state: State) -> bool:
    """Tell a weather entity or a thermometer."""
    return state.domain == "weather" or _device_class(state) == "temperature"


def may_be_price(state: State) -> bool:
    """Rule out the sensors that measure something else."""
    if state.domain != "sensor":
        return True
    return _device_class(state) in (None, "monetary") and _unit(state) != PERCENTAGE


def may_be_solar(state: State) -> bool:
    """Rule out the sensors that show neither power nor energy."""
    unit = _unit(state)
    return _device_class(state) in (None, "power", "energy") and (unit is None or "W" in unit)
