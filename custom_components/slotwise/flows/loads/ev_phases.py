"""The questions for a charger that changes between one and three phases, and their checks."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from ...devices.current import MIN_AMPS
from ...devices.on_off import SELECTS
from ...devices.settings import ChargerSettings
from ...helpers.states import known_state
from ..form import Answers, Field, FormError
from ..pickers import entity
from ..selectors import choice, number, values_of
from .checks import LoadChecks
from .fields import domain_of

SWITCHES = ("switch", "input_boolean")
PHASE_SWITCH = Field("phase_switch_entity", entity([*SWITCHES, *SELECTS]), optional=True)
PHASE_ACTIONS = Field("phase_actions", sel.ActionSelector(), optional=True)
RANGE_KEYS = ("one_phase_min_amps", "one_phase_max_amps", "three_phase_min_amps")


def switching_fields(hass: HomeAssistant, answers: Answers, *, possible: bool) -> list[Field]:
    """Ask how it is changed, and for the currents of each mode."""
    domain = domain_of(answers, PHASE_SWITCH.key)
    option = values_of(hass, answers.get(PHASE_SWITCH.key))
    one_option = choice("switch_state", ["on", "off"]) if domain in SWITCHES else option
    switches = possible and (domain or PHASE_ACTIONS.key in answers)
    amps = number(MIN_AMPS, 32, "A", 1)
    return [
        Field("one_phase_option", one_option, optional=True).when(switches and domain),
        Field("three_phase_option", option, optional=True).when(switches and domain in SELECTS),
        *(Field(key, amps, optional=True).when(switches) for key in RANGE_KEYS),
    ]


def check_switching(checks: LoadChecks, settings: ChargerSettings) -> None:
    """Check that there is one whole way to change the phases, and a current for each mode."""
    entity_id = settings.phase_switch_entity
    checks.check_actions(PHASE_ACTIONS.key, settings.phase_actions)
    if entity_id is not None and settings.phase_actions is not None:
        raise FormError(PHASE_ACTIONS.key, "two_ways")
    if (entity_id or settings.phase_actions) and not settings.has_current:
        raise FormError("current_entity", "switching_needs_current")
    if not settings.switches_phases(checks.wiring):
        return
    checks.check_free(PHASE_SWITCH.key, entity_id)
    if entity_id is not None:
        _check_options(checks.hass, settings, entity_id)
    if settings.one_phase_min_amps > settings.one_phase_max_amps:
        raise FormError("one_phase_min_amps", "current_range")
    if settings.three_phase_min_amps > round(settings.power_kw / checks.wiring.kw_per_amp(3)):
        raise FormError("three_phase_min_amps", "current_range")


def _check_options(hass: HomeAssistant, settings: ChargerSettings, entity_id: str) -> None:
    if entity_id == settings.control_entity:
        raise FormError(PHASE_SWITCH.key, "switch_is_control", entity=entity_id)
    if entity_id.partition(".")[0] in SWITCHES:
        if settings.one_phase_option not in (None, "on", "off"):
            raise FormError("one_phase_option", "phase_options", options="on, off")
        return
    state = known_state(hass, entity_id)
    options = state.attributes.get("options") if state else None
    chosen = {settings.one_phase_option, settings.three_phase_option} - {None}
    if len(chosen) < 2 or (options and not chosen <= {*options}):
        raise FormError("one_phase_option", "phase_options", options=", ".join(options or "?"))
