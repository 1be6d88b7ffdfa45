"""The form for a switched load."""

from typing import Any

from ...const import CONF_POWER_KW, CONF_WEEKDAYS
from ...helpers.states import known_state, read_minutes
from ..form import DAYS, DURATION, PERIOD, TIME, Field, Form, FormError, entity, number, rows
from ..times import to_duration, to_minutes
from .base import CONTROL, NAME, POWER_ENTITY, SHORTEST, LoadFlow, control_fields

RUN_TIME = Field("run_time", DURATION, {"hours": 3, "minutes": 0})
WINDOW_KEYS = (RUN_TIME.key, "start", "end", CONF_WEEKDAYS)


class SwitchedFlow(LoadFlow):
    """The first window is asked for directly, since most loads have just one."""

    def form(self) -> Form:
        """Ask how long, and between when."""
        return Form(
            [
                NAME,
                CONTROL,
                Field(CONF_POWER_KW, number(0.01, 100, "kW"), 1),
                RUN_TIME,
                Field("start", TIME, "22:00:00"),
                Field("end", TIME, "07:00:00"),
            ],
            {
                "advanced": [
                    Field(CONF_WEEKDAYS, DAYS, optional=True),
                    Field("more_windows", rows("windows", [RUN_TIME, *PERIOD]), optional=True),
                    *SHORTEST,
                    Field(
                        "run_time_entity",
                        entity(["sensor", "number", "input_number"]),
                        optional=True,
                    ),
                ],
                "extras": self.extra_fields(
                    Field("extra_minutes", number(1, 1440, "min", 1), optional=True)
                ),
                "control": [POWER_ENTITY, *control_fields(stops=True)],
            },
        )

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Gather the windows in one list."""
        self.check_control(answers, stops=True)
        self.check_extras(answers, "extra_minutes")
        run_time_id = answers.get("run_time_entity")
        if known_state(self.hass, run_time_id) and read_minutes(self.hass, run_time_id) is None:
            raise FormError("run_time_entity", "not_a_duration", entity=str(run_time_id))
        self.check_power(CONF_POWER_KW, answers[CONF_POWER_KW])
        first = {key: answers.pop(key) for key in WINDOW_KEYS if key in answers}
        windows = [first, *answers.pop("more_windows", ())]
        for window in windows:
            window["run_minutes"] = to_minutes(window.pop(RUN_TIME.key))
            field_key = RUN_TIME.key if window is first else "more_windows"
            self.check_fits(field_key, window["run_minutes"], window["start"], window["end"])
            shortest = max(answers.get("min_run_minutes", 0), 1)
            self.check_fits("min_run_minutes", shortest, window["start"], window["end"])
        return answers | {"windows": windows}

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Take the first window out of the list."""
        first, *more = (dict(window) for window in stored.pop("windows"))
        for window in (first, *more):
            window[RUN_TIME.key] = to_duration(window.pop("run_minutes"))
        return stored | first | {"more_windows": more}
