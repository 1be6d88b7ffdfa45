"""The form for a switched load."""

from typing import Any

from ...const import CONF_CONTROL, CONF_POWER_KW, CONF_WEEKDAYS
from ...devices.on_off import BUTTONS, SELECTS, SWITCHES
from ...devices.power_number import NUMBERS, REACH, described, full_value
from ...helpers.states import known_state, read_minutes
from ...loads.switched import SwitchedSettings
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, is_control, is_duration
from ..selectors import DAYS, DURATION, FLAG, PERIOD, TIME, number, rows
from ..times import to_duration, to_minutes
from .base import LoadFlow
from .fields import (
    BUDGET,
    NAME,
    POWER_ENTITY,
    SHORTEST,
    START_ACTIONS,
    STATUS,
    STOP_ACTIONS,
    control_details,
    domain_of,
    extra_fields,
)
from .steps import Steps

RUN_TIME = Field("run_time", DURATION, {"hours": 3, "minutes": 0})
WINDOW_KEYS = (RUN_TIME.key, "start", "end", CONF_WEEKDAYS)


class SwitchedFlow(LoadFlow[SwitchedSettings]):
    """The first window is asked for directly, since most loads have just one."""

    settings_type = SwitchedSettings

    def steps(self, answers: Answers) -> Steps:
        """Ask how long, and between when."""
        controls = entity([*SWITCHES, *SELECTS, *BUTTONS, *NUMBERS], fits=is_control)
        main = [
            NAME,
            Field(CONF_CONTROL, controls, optional=True),
            Field(CONF_POWER_KW, number(0.01, 100, "kW"), SwitchedSettings.power_kw),
            RUN_TIME,
            Field("start", TIME, "22:00:00"),
            Field("end", TIME, "07:00:00"),
        ]
        advanced = [
            Field(CONF_WEEKDAYS, DAYS, optional=True),
            Field("more_windows", rows("windows", [RUN_TIME, *PERIOD]), optional=True),
            *SHORTEST,
            Field("run_time_entity", entity(["sensor", *NUMBERS], fits=is_duration), optional=True),
            Field("runs_while_away", FLAG, optional=True),
        ]
        extra_minutes = Field("extra_minutes", number(1, 1440, "min", 1), optional=True)
        sections = {
            "advanced": advanced,
            "extras": extra_fields(self.hass, extra_minutes),
            "control": [POWER_ENTITY, STATUS, START_ACTIONS, STOP_ACTIONS, BUDGET],
        }
        repeat = Field("repeat_minutes", number(0.25, 1440, "min"), optional=True)
        details = [
            *control_details(self.hass, answers, stops=True),
            repeat.when(domain_of(answers, CONF_CONTROL) in NUMBERS),
        ]
        return {"user": Form(main, sections), "details": Form(details)}

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Gather the windows in one list."""
        first = {key: answers.pop(key) for key in WINDOW_KEYS if key in answers}
        windows = [first, *answers.pop("more_windows", ())]
        for window in windows:
            window["run_minutes"] = to_minutes(window.pop(RUN_TIME.key))
        return answers | {"windows": windows}

    def check(self, settings: SwitchedSettings) -> None:
        """Check that it can be driven, and that each run time fits its window."""
        if settings.control_domain in NUMBERS:
            self._check_number(settings)
        else:
            self.check_control(settings, stops=True)
            self.check_power(CONF_POWER_KW, settings.power_kw)
        self.check_extras(settings, "extra_minutes", settings.extra_minutes)
        run_time_id = settings.run_time_entity
        if known_state(self.hass, run_time_id) and read_minutes(self.hass, run_time_id) is None:
            raise FormError("run_time_entity", "not_a_duration", entity=str(run_time_id))
        shortest_minutes = max(settings.min_run_minutes, 1)
        for index, window in enumerate(settings.windows):
            field_key = "more_windows" if index else RUN_TIME.key
            self.check_fits(field_key, window.run_minutes, window.start, window.end)
            self.check_fits("min_run_minutes", shortest_minutes, window.start, window.end)

    def _check_number(self, settings: SwitchedSettings) -> None:
        self.check_free(CONF_CONTROL, settings.control_entity)
        if settings.start_actions is not None:
            raise FormError("start_actions", "two_ways")
        if settings.min_run_minutes or settings.min_pause_minutes:
            raise FormError("min_run_minutes", "number_has_no_shortest_times")
        entity_id = settings.control_entity or ""
        if not (attributes := described(self.hass, entity_id)):
            return
        value = full_value(attributes, settings.power_kw, self.wiring, settings.phase)
        if value is None or attributes.get("min", 0) > 0:
            raise FormError(CONF_CONTROL, "not_a_power_setting", entity=entity_id)
        if value > attributes.get("max", value) * REACH:
            raise FormError(CONF_POWER_KW, "beyond_the_number", entity=entity_id)

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Take the first window out of the list."""
        first, *more = (dict(window) for window in stored.pop("windows"))
        for window in (first, *more):
            window[RUN_TIME.key] = to_duration(window.pop("run_minutes"))
        return stored | first | {"more_windows": more}
