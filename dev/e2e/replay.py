"""Replay some days on the panel."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import Page, expect

from dev.demo.instance import Instance

from .card import press
from .forms import PANEL

METER = "e2e:bought"
PRICE = "sensor.electricity_price"
DAYS = 5


def _give_a_past(ha: Instance) -> None:
    """Record 1 kW at 0.30 for some days."""
    hour = datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    starts = [(hour - timedelta(hours=ago)).isoformat() for ago in range(24 * DAYS, 1, -1)]
    meter = {"source": "e2e", "statistic_id": METER, "unit_of_measurement": "kWh"}
    ha.command(
        "recorder/import_statistics",
        metadata=meter | {"name": None, "mean_type": 0, "has_sum": True, "unit_class": "energy"},
        stats=[{"start": start, "sum": kwh} for kwh, start in enumerate(starts)],
    )
    price = {"source": "recorder", "statistic_id": PRICE, "unit_of_measurement": "EUR/kWh"}
    ha.command(
        "recorder/import_statistics",
        metadata=price | {"name": None, "mean_type": 1, "has_sum": False, "unit_class": None},
        stats=[{"start": start, "mean": 0.3} for start in starts],
    )
    query = {"start_time": starts[0], "statistic_ids": [PRICE], "period": "day"}
    ha.wait_for(lambda: ha.command("recorder/statistics_during_period", **query), "the statistics")


def replay_some_days(page: Page, ha: Instance) -> None:
    """Open the page from the panel, and compare three days with another price."""
    _give_a_past(ha)
    grid = {"type": "grid", "stat_energy_from": METER, "cost_adjustment_day": 0}
    ha.command("energy/save_prefs", energy_sources=[grid])
    page.goto(PANEL)
    page.get_by_role("link", name="Replay").click()
    replay = page.locator("slotwise-replay")
    replay.get_by_label("Days").fill("3")
    replay.get_by_text("With another tariff", exact=True).click()
    replay.get_by_label("Fixed price").fill("0.25")
    press(replay, "Start")
    expect(replay.locator("tfoot .bill")).to_have_text("€21.60")
    expect(replay.locator("tfoot .other_bill")).to_have_text("€18.00")
    expect(replay.locator(".result")).to_contain_text("only a rough estimate")
    page.reload()
    expect(replay.locator("h2").nth(1)).to_contain_text("(Fixed price 0.25")
    expect(replay.locator("tfoot .bill")).to_have_text("€21.60")
    page.get_by_role("link", name="Back to the plan").click()
    expect(page.locator("slotwise-money")).to_be_visible()
    ha.command("energy/save_prefs", energy_sources=[])
