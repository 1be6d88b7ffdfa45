"""The public words for what a load is doing, and why."""

from enum import StrEnum


class Status(StrEnum):
    """The states of the `status` sensor."""

    RUNNING = "running"
    WAITING = "waiting"
    IDLE = "idle"
    DONE = "done"
    OVERRIDDEN = "overridden"
    MANUAL = "manual"
    AT_RISK = "at_risk"
    FAULT = "fault"


class Reason(StrEnum):
    """The values of the `status` sensor's `reason` attribute."""

    CHEAP_PRICE = "cheap_price"
    SOLAR_SURPLUS = "solar_surplus"
    COMFORT = "comfort"
    PREHEATING = "preheating"
    TEMPERATURE_LIMIT = "temperature_limit"
    MINIMUM_LEVEL = "minimum_level"
    HYGIENE = "hygiene"
    PROGRAMME = "programme"
    EXTRA = "extra"
    SAVED_FOR_LATER = "saved_for_later"
    HIGH_PRICE = "high_price"
    MEASURING = "measuring"
    STOPPING = "stopping"
    RAISED = "raised"
    LOWERED = "lowered"
    OWN_CONTROL = "own_control"

    BETTER_LATER = "better_later"
    SOLAR_LATER = "solar_later"
    WINDOW_CLOSED = "window_closed"
    OTHER_LOAD = "other_load"
    NOT_NEEDED_YET = "not_needed_yet"
    GRID_LIMIT = "grid_limit"
    WINDOW_OPEN = "window_open"
    SHORTEST_RUN = "shortest_run"
    PLANNING = "planning"
    STARTING = "starting"
    SHARED_CIRCUIT = "shared_circuit"
    NOT_DRAWING = "not_drawing"
    OWN_THERMOSTAT = "own_thermostat"
    IDENTIFYING = "identifying"
    SUPPLIER = "supplier"

    NOTHING_TO_DO = "nothing_to_do"
    NOT_LOADED = "not_loaded"
    UNPLUGGED = "unplugged"
    AWAY = "away"
    NEED_MET = "need_met"
    SKIPPED = "skipped"
    CAR_FULL = "car_full"
    CAR_LIMIT = "car_limit"
    SELF_USE = "self_use"

    HELD_ON = "held_on"
    HELD_OFF = "held_off"
    CHANGED_BY_HAND = "changed_by_hand"
    CONTROL_OFF = "control_off"
    AUTOMATIC_OFF = "automatic_off"

    # The planner's names for shortfalls.
    RUN_TIME = "run_time"
    ENERGY = "energy"
    LATE = "late"
    RUNS = "runs"
    TOO_COLD = "too_cold"
    TOO_WARM = "too_warm"

    DEVICE_UNAVAILABLE = "device_unavailable"
    SENSOR_UNAVAILABLE = "sensor_unavailable"
    NO_RESPONSE = "no_response"
    NOT_CHARGING = "not_charging"
    DRAWS_TOO_MUCH = "draws_too_much"
    INTERRUPTED = "interrupted"
    COMMAND_BUDGET = "command_budget"
    ENTITY_MISSING = "entity_missing"
    INTERNAL_ERROR = "internal_error"


class Mode(StrEnum):
    """The options of the `mode` select."""

    OFF = "off"
    SMART = "smart"
    NOW = "now"


class Activity(StrEnum):
    """The types of the `activity` event."""

    PLANNED = "planned"
    STARTED = "started"
    STOPPED = "stopped"
    FINISHED = "finished"
    AT_RISK = "at_risk"
    OVERRIDDEN = "overridden"
    FAULT = "fault"
