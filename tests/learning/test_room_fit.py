"""Which model a room gets from its history."""

from dataclasses import replace

import numpy as np
import pytest

from custom_components.slotwise.learning.room_fit import learn_room
from custom_components.slotwise.learning.room_history import FitData, predict_c
from custom_components.slotwise.learning.room_model import RoomFit
from custom_components.slotwise.learning.samples import STEP_H
from dev.simulation.rooms import HEAVY_HOUSE, LIGHT_FLAT

from .made_up import MadeUp, form

FLAT = MadeUp(LIGHT_FLAT, 3.5)
HOUSE = MadeUp(HEAVY_HOUSE, 8, night_c=19)


def until(samples, steps):
    names = ("temperature_c", "outdoor_c", "sun", "input_kw")
    return replace(samples, **{name: getattr(samples, name)[:steps] for name in names})


def learn(building, default, days=7):
    """Return what some days teach, its error on three more, and that of assuming no change."""
    samples = building.history(days + 3)
    fit = learn_room(until(samples, days * 96), default, None, building.full_kw)
    history = FitData(samples)
    return fit, history.error_c(fit or default, days * 96), history.error_c(None, days * 96)


def is_learned(fit):
    return fit is not None and fit.error_c is not None


def rise_c(fit, building):
    return fit.step_response(building.full_kw, 6)[-1]


@pytest.mark.parametrize("building", [FLAT, HOUSE])
@pytest.mark.parametrize("area_m2", [10, 400])
def test_learns_what_the_heating_does_whatever_the_form_says(building, area_m2):
    fit, error_c, unchanged_c = learn(building, form(area_m2))
    assert rise_c(fit, building) == pytest.approx(building.rise_c(6), rel=0.2)
    assert error_c < unchanged_c / 3


@pytest.mark.parametrize(("hidden_kw", "outdoor_c"), [(1.7, -10), (-1, 10)])
def test_large_gains_or_losses_do_not_reject_a_fit(hidden_kw, outdoor_c):
    fit, error_c, _ = learn(replace(FLAT, hidden_kw=hidden_kw, outdoor_c=outdoor_c), form(55))
    assert is_learned(fit)
    assert error_c < 0.35


def test_a_large_error_is_accepted_where_all_else_is_worse():
    building = replace(FLAT, power_kw=8, night_c=8, outdoor_c=-12)
    samples = building.history(7)
    noise_c = np.random.default_rng(0).normal(0, 1.4, 7 * 24).repeat(4)
    samples = replace(samples, temperature_c=samples.temperature_c + noise_c)
    assert learn_room(samples, form(20), None, building.full_kw).error_c > 1.2


@pytest.mark.parametrize("how", ["never", "on stand-by", "only in the last day"])
def test_nothing_is_learned_unless_the_heater_ran(how):
    samples = replace(FLAT, day_c=0, night_c=0, outdoor_c=17).history(14)
    if how == "on stand-by":
        samples.input_kw[:, 0] = 0.05
    elif how == "only in the last day":
        samples.input_kw[-12:, 0] = FLAT.power_kw
    default = form(55, "poor")
    assert not is_learned(learn_room(samples, default, None, FLAT.full_kw))


def test_a_summer_leaves_what_the_winter_taught():
    winter, _, _ = learn(FLAT, form(55))
    summer = replace(FLAT, day_c=0, night_c=0, outdoor_c=17).history(7)
    assert learn_room(summer, form(55), winter, FLAT.full_kw) == winter


@pytest.mark.parametrize(
    ("building", "default", "days"),
    [
        # Too little history, with a form that is far off.
        (HOUSE, form(20), 1),
        (HOUSE, form(140, "poor"), 1),
        (replace(FLAT, hidden_kw=1), form(25), 1),
        # Kept warm by the neighbours alone.
        (replace(FLAT, day_c=0, night_c=0, hidden_kw=1.4), form(55), 7),
        (replace(HOUSE, day_c=0, night_c=0, hidden_kw=3), form(140, "poor"), 7),
    ],
)
def test_the_fallback_is_no_worse_than_assuming_no_change(building, default, days):
    fit, error_c, unchanged_c = learn(building, default, days)
    assert not is_learned(fit)
    assert error_c <= unchanged_c
    assert rise_c(fit or default, building) > 0.5


@pytest.mark.parametrize(("building", "area_m2"), [(FLAT, 55), (HOUSE, 140), (HOUSE, 300)])
@pytest.mark.parametrize(("days", "weather_k"), [(4, 3), (21, 3), (7, 0)])
def test_a_held_temperature_teaches_the_loss_but_not_the_capacity(
    building, area_m2, days, weather_k
):
    building = replace(building, night_c=21, modulates=True, weather_k=weather_k)
    samples = building.history(days)
    default = form(area_m2, "good")
    fit = learn_room(samples, default, None, building.full_kw)
    assert is_learned(fit)
    assert rise_c(fit, building) == pytest.approx(rise_c(default, building), rel=0.1)

    fabric = building.fabric
    sun = samples.sun.mean()
    for outdoor_c in (-3, 3):
        free_c = fit.outdoor_share * outdoor_c + fit.gains_c + (fit.slow[-1] + fit.fast[-1]) * sun
        holding_kw = (21 - free_c) / (fit.slow[0] + fit.fast[0])
        gains_kw = 1.25 * fabric.people_kw + fabric.windows_m2 * sun
        really_kw = fabric.loss_kw_per_k * (21 - outdoor_c) - gains_kw
        assert holding_kw == pytest.approx(really_kw, rel=0.08)


def test_gaps_do_not_spoil_a_fit():
    samples = HOUSE.history(10)
    samples.temperature_c[200:330] = np.nan
    samples.input_kw[500:520] = np.nan
    samples.outdoor_c[:40] = np.nan
    fit = learn_room(samples, form(140), None, HOUSE.full_kw)
    assert rise_c(fit, HOUSE) == pytest.approx(HOUSE.rise_c(6), rel=0.2)


@pytest.mark.parametrize("slot_h", [1 / 12, 0.25, 1])
def test_the_error_that_is_reported_is_that_of_the_predictions(slot_h):
    samples = replace(FLAT, hidden_kw=0.5).history(4)
    for series in (samples.outdoor_c, samples.sun, samples.input_kw):
        series[-48:] = series[-48]
    # As 0.1.0 stored it.
    fit = RoomFit(time_constant_h=30, slow=[11, 0, 0, 9], fast=[1, 0, 0, 0], gains_c=1, error_c=0.3)
    history = FitData(samples)
    first = history.steps - 40
    row = [slot_h, samples.outdoor_c[-1], samples.sun[-1], *samples.input_kw[-1]]
    ahead = np.tile(row, (round(6 / slot_h), 1))
    errors_c = [
        predict_c(fit, until(samples, start + 1), STEP_H, history.end_c[start], ahead)[-1]
        - history.end_c[start + 24]
        for start in history.starts(24, first, history.steps)
    ]
    assert np.sqrt(np.mean(np.square(errors_c))) == pytest.approx(
        history.error_c(fit, first), abs=0.02
    )
