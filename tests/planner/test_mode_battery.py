"""A battery's taper, its inverter's limit, and the price of a change of mode."""

from datetime import date
from random import Random
from statistics import fmean

import numpy as np
import pytest

from dev.simulation.host import MINUTE, START
from tests.planner.build import battery, plan, power
from tests.seasons import days_from

MODES = ["self_use", "hold", "charge", "discharge"]
both_methods = pytest.mark.parametrize("method", ["full", "exact"])


@both_methods
def test_the_panels_leave_it_the_rest_of_the_inverter(method):
    store = battery(4, modes=MODES, ac_limit_kw=3)
    result = plan([1] * 3, store, pv_kw=[3, 2, 0], export_price=[0.9, 0.8, 0.7], method=method)
    assert power(result, "battery") == pytest.approx([0, -1, -2])


@both_methods
def test_it_charges_more_slowly_near_full(method):
    # From 2 kWh on it heads for 4.5 kWh, and goes 1 - exp(-2 / 2.5) of the way in an hour.
    store = battery(2, modes=MODES[:3], taper_kwh=2, final_price=1)
    result = plan([0.1, 0.2], store, method=method)
    assert power(result, "battery") == pytest.approx([1.377, 0.619], abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_with_both_it_is_near_the_optimum(seed):
    random = Random(seed)

    def series(low, high):
        return [round(random.uniform(low, high), 2) for _ in range(6)]

    store = battery(1, efficiency=0.9, modes=MODES, ac_limit_kw=2.5, taper_kwh=2.5)
    site = {"pv_kw": series(0, 3), "base_load_kw": series(0, 2), "export_price": series(0, 0.2)}
    prices = series(0.2, 0.6)
    full, exact = (plan(prices, store, method=name, **site) for name in ("full", "exact"))
    assert exact.objective - 1e-3 <= full.objective <= exact.objective + 0.03


def test_on_hourly_prices_the_changes_cost_under_a_hundredth_of_the_saving():
    saved = {"free": 0, "priced": 0}
    for month in range(1, 12, 2):
        for day in (5, 12, 19, 26):
            days = days_from(date(2023, month, day), START)
            quarters = [days(START + n * 15 * MINUTE) for n in range(96)]
            prices = [
                fmean(item.import_price for item in quarters[n - n % 4 : n - n % 4 + 4])
                for n in range(96)
            ]
            site = {
                "slot_minutes": 15,
                "export_price": [price - 0.02 for price in prices],
                "pv_kw": [6 * item.irradiance_w_m2 / 1000 for item in quarters],
                "base_load_kw": [item.house_kw + 0.5 for item in quarters],
            }
            size = {"max_kwh": 9, "power_kw": 5, "efficiency": 0.95, "final_price": min(prices)}
            left_alone = plan(prices, battery(**size, modes=MODES[:1]), **site).objective
            for name, rule in (("free", {"per_change": 1e-6}), ("priced", {"daily_changes": 22})):
                store = battery(**size, modes=MODES, adjustable=MODES[2:], **rule)
                result = plan(prices, store, **site)
                saved[name] += left_alone - result.objective
            assert np.count_nonzero(np.diff(result.loads["battery"].schedule.levels)) <= 22
    print(saved)
    assert saved["priced"] > 0.99 * saved["free"]
