"""The questions for a car that shares its charger, and their checks."""

from collections.abc import Sequence

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant

from ...loads.ev.settings import EvSettings
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, is_status
from ..selectors import FLAG, values_of
from .checks import LoadChecks

PLUG = entity(["binary_sensor", "sensor", "input_boolean"], fits=is_status)
# What one car leaves set, the next has to be able to change.
SAME_FOR_ALL = ("current_entity", "current_actions", "phase_switch_entity", "phase_actions")


def sharing_form(hass: HomeAssistant, answers: Answers, *, shared: bool) -> Form:
    """Ask what tells this car from the others."""
    states = values_of(hass, answers.get("car_plug_entity"), multiple=True)
    fields = [
        Field("car_plug_entity", PLUG, optional=True),
        Field("car_plugged_states", states, optional=True),
        Field("guest", FLAG, optional=True),
    ]
    return Form([item.when(shared) for item in fields])


def check_same_charger(data: Answers, partners: Sequence[ConfigSubentry]) -> None:
    """Insist that a new car drives the charger as one of the others does."""
    differences = [
        [key for key in SAME_FOR_ALL if data.get(key) != other.data.get(key)] for other in partners
    ]
    if differences and all(differences):
        raise FormError(differences[0][0], "charger_differs", name=partners[0].title)


def check_identity(checks: LoadChecks, settings: EvSettings) -> None:
    """Check that the car's sensor is its own, and that there is at most one guest."""
    own_id = settings.car_plug_entity
    checks.check_states("car_plugged_states", own_id, settings.car_plugged_states)
    for other in checks.partners:
        if own_id and own_id in (other.data.get("plug_entity"), other.data.get("car_plug_entity")):
            raise FormError("car_plug_entity", "not_the_cars_own", entity=own_id)
        if settings.guest and other.data.get("guest"):
            raise FormError("guest", "second_guest", name=other.title)
    sensors = {
        "car_plug_entity": own_id,
        "level_entity": settings.soc_entity,
        "limit_entity": settings.limit_entity,
        "home_entity": settings.home_entity,
    }
    for key, entity_id in sensors.items():
        if settings.guest and entity_id is not None:
            raise FormError(key, "guest_has_sensors", entity=entity_id)
