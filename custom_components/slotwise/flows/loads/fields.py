"""The questions that several kinds of load ask."""

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from ...const import CONF_CONTROL, CONF_POWER_ENTITY
from ...devices.on_off import BUTTONS, SELECTS, SWITCHES
from ..form import Answers, Field
from ..pickers import entity, is_status
from ..selectors import FLAG, number, values_of
from ..tariff import price_box

NAME = Field(CONF_NAME, sel.TextSelector())
CONTROL = Field(CONF_CONTROL, entity([*SWITCHES, *SELECTS, *BUTTONS]), optional=True)
POWER_ENTITY = Field(CONF_POWER_ENTITY, entity(["sensor"], "power"), optional=True)
STATUS = Field("status_entity", entity(["sensor", "binary_sensor"], fits=is_status), optional=True)
START_ACTIONS = Field("start_actions", sel.ActionSelector(), optional=True)
STOP_ACTIONS = Field("stop_actions", sel.ActionSelector(), optional=True)
BUDGET = Field("daily_commands", number(4, 10_000, step=1), optional=True)
SHORTEST = [
    Field(key, number(0, 720, "min", 1), optional=True)
    for key in ("min_run_minutes", "min_pause_minutes")
]


def domain_of(answers: Answers, key: str) -> str:
    """Return the domain of the entity that a field was answered with, if any."""
    return str(answers.get(key, "")).partition(".")[0]


def states_field(hass: HomeAssistant, answers: Answers, key: str, entity_key: str) -> Field:
    """Ask which of a sensor's values mean something. A binary sensor needs no such list."""
    selector = values_of(hass, answers.get(entity_key), multiple=True)
    return Field(key, selector, optional=True).when(domain_of(answers, entity_key) == "sensor")


def control_details(hass: HomeAssistant, answers: Answers, *, stops: bool) -> list[Field]:
    """Ask what else it takes to drive the load with the control that was picked."""
    domain = domain_of(answers, CONF_CONTROL)
    option = values_of(hass, answers.get(CONF_CONTROL))
    keys = ("on_option", "off_option", "release_option") if stops else ("on_option",)
    fields = [Field(key, option, optional=True).when(domain in SELECTS) for key in keys]
    if stops:
        only_starts = domain in BUTTONS or START_ACTIONS.key in answers
        lacks_stop = only_starts and STOP_ACTIONS.key not in answers
        fields.append(Field("stop_entity", entity(BUTTONS), optional=True).when(lacks_stop))
        fields.append(STOP_ACTIONS.when(lacks_stop and "stop_entity" not in answers))
    return [*fields, states_field(hass, answers, "running_states", STATUS.key)]


def extra_fields(hass: HomeAssistant, *amounts: Field) -> list[Field]:
    """Ask what the load takes beyond its need, below which price, and from measured sun."""
    return [
        *amounts,
        Field("extra_price", price_box(hass, 0), optional=True),
        Field("follow_surplus", FLAG, optional=True),
    ]
