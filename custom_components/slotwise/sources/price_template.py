"""A template sensor on another's price, such as one that adds VAT, applied to the coming ones."""

from datetime import datetime, time
from types import SimpleNamespace
from typing import Any

from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.exceptions import TemplateError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.template import Template
from homeassistant.util import dt as dt_util

from ..helpers.states import to_number
from .errors import SourceError
from .series import Series


def template_of(hass: HomeAssistant, entity_id: str) -> Template | None:
    """Return the template of a sensor's state, whether it is a helper or is written in YAML."""
    picked = er.async_get(hass).async_get(entity_id)
    entry = hass.config_entries.async_get_entry((picked.config_entry_id if picked else None) or "")
    if entry is not None:
        text = entry.options.get("state") if entry.domain == "template" else None
        return Template(text, hass) if isinstance(text, str) else None
    # Home Assistant has no public way to a template in YAML.
    component = hass.data.get(DATA_INSTANCES, {}).get("sensor")
    config = getattr(component.get_entity(entity_id) if component else None, "_config", None)
    template = config.get("state") if isinstance(config, dict) else None
    return template if isinstance(template, Template) else None


def inputs_of(template: Template) -> list[str]:
    """Return the entities that a template reads."""
    return sorted(template.async_render_to_info().entities)


class _States:
    """A template's `states`, with one entity's state replaced."""

    def __init__(self, hass: HomeAssistant, entity_id: str, state: str) -> None:
        self._hass = hass
        self._replaced = {entity_id: state}

    def __call__(self, entity_id: str, *_args: object, **_kwargs: object) -> str:
        state = self._hass.states.get(entity_id)
        return self._replaced.get(entity_id, state.state if state else "unknown")

    def __getitem__(self, domain: str) -> dict[str, Any]:
        return {
            split_entity_id(state.entity_id)[1]: SimpleNamespace(
                state=self(state.entity_id), attributes=state.attributes
            )
            for state in self._hass.states.async_all(domain)
        }


def rendered(template: Template, entity_id: str, value: float, moment: datetime) -> float:
    """Return what a template would give at some moment, if an entity had some value."""
    assert template.hass is not None
    local = dt_util.as_local(moment)
    variables = {
        "states": _States(template.hass, entity_id, str(value)),
        "now": lambda: local,
        "utcnow": lambda: moment,
        "today_at": lambda clock="0:00": datetime.combine(
            local.date(), dt_util.parse_time(clock) or time(), local.tzinfo
        ),
    }
    try:
        result = template.async_render(variables)
    except TemplateError as err:
        raise SourceError("source_error", str(err)) from err
    if (number := to_number(result)) is None:
        raise SourceError("no_series")
    return number


def applied(template: Template, entity_id: str, values: Series) -> Series:
    """Put each of an entity's coming states through a template."""
    return Series(
        tuple(
            item._replace(value=rendered(template, entity_id, item.value, item.start))
            for item in values.intervals
        )
    )
