"""Use the panel from day to day, and take its pictures."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from playwright.sync_api import Locator, Page, expect

from dev.demo.instance import Instance, start, stop

from .browser import Visitor
from .card import await_state, press, row
from .forms import PANEL, dialog, write

PHONE = {"has_touch": True, "is_mobile": True, "device_scale_factor": 2}
LOOKS = {
    "light": (1280, {}),
    "dark": (1280, {"color_scheme": "dark"}),
    "phone": (360, PHONE),
    "german": (1280, {"locale": "de-DE"}),
}
PAST_DAYS = 20


def _save(owner: Locator, label: str, value: str) -> None:
    form = owner.locator("form", has_text=label)
    form.locator("select").select_option(value)
    press(form, "Save")


def set_targets_pause_and_leave(page: Page, ha: Instance) -> None:
    """Each control has to reach its entity."""
    page.goto(PANEL)
    car = row(page, "Car")
    car.locator(".label").click()
    _save(car, "Charge to", "90")
    await_state(ha, "number.car_target_level", "90.0")
    pause = car.locator("form", has_text="Pause until")
    pause.locator("select").select_option(index=3)
    press(pause, "Save")
    await_state(ha, "sensor.car_status", "overridden")
    press(car, "Back to the plan")
    room = row(page, "Bedroom")
    room.locator(".label").click()
    _save(room, "Temperature", "21.5")
    await_state(ha, "number.bedroom_temperature", "21.5")
    away = page.locator(".away")
    away.locator("input").fill(f"{datetime.now(UTC) + timedelta(days=5):%Y-%m-%d}T18:00")
    press(away, "Save")
    expect(away).to_contain_text("Everything is ready by")
    press(away, "Back home")
    await_state(ha, "datetime.slotwise_away_until", "unknown")


def hide_the_panel(page: Page, ha: Instance) -> None:
    """Take it out of the sidebar, and put it back."""
    page.goto("/profile")
    item = page.locator("ha-sidebar").get_by_text("Slotwise", exact=True)
    item.wait_for()
    for action, count in (("turn_off", 0), ("turn_on", 1)):
        ha.api(f"/api/services/switch/{action}", {"entity_id": "switch.slotwise_sidebar"})
        expect(item).to_have_count(count)


def read_the_savings(page: Page, ha: Instance) -> None:
    """Give the recorder some past days, and find them by day, month and load."""
    noon = datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    for entity_id, daily in (("sensor.slotwise_savings", 1.5), ("sensor.car_savings", 0.5)):
        days = range(PAST_DAYS, 0, -1)
        stats = [
            {
                "start": (noon - timedelta(days=ago)).isoformat(),
                "sum": daily * (PAST_DAYS + 1 - ago),
            }
            for ago in days
        ]
        metadata = {
            "mean_type": 0,
            "has_sum": True,
            "name": None,
            "source": "recorder",
            "statistic_id": entity_id,
            "unit_class": None,
            "unit_of_measurement": "EUR",
        }
        ha.command("recorder/import_statistics", metadata=metadata, stats=stats)
    since = (noon - timedelta(days=PAST_DAYS)).isoformat()
    query = {"start_time": since, "statistic_ids": ["sensor.car_savings"], "period": "day"}
    ha.wait_for(lambda: ha.command("recorder/statistics_during_period", **query), "the statistics")
    page.goto(PANEL)
    savings = page.locator("slotwise-money .savings")
    savings.locator(".bars button").nth(3).click()
    expect(savings.locator("thead")).to_contain_text("€1.50")
    expect(savings.locator("tr", has_text="Car")).to_contain_text("€0.50")
    press(savings, "Months")
    expect(savings.locator(".bars button").nth(2)).to_have_count(0)


def take_pictures(visitor: Visitor, folder: Path) -> None:
    """Take the panel and a form's steps in each look. Nothing may stick out."""
    for name, (width, options) in LOOKS.items():
        page = visitor.open(width, 1900 if name == "phone" else 1500, **options)
        page.goto(PANEL)
        row(page, "Car").locator(".label").click()
        timeline = row(page, "Bedroom").get_by_role("slider")
        if name == "phone":
            timeline.tap()
        else:
            timeline.hover()
        expect(page.get_by_role("tooltip")).to_be_visible()
        main = page.locator("slotwise-panel main")
        assert main.evaluate("main => main.scrollWidth <= main.clientWidth")
        page.screenshot(path=folder / f"{name}.png")
        page.set_viewport_size({"width": width, "height": 768})
        page.locator(".suggestions button").first.click()
        write(page, "name", "Study")
        for step in ("room", "comfort", "unit", "summary"):
            heading = dialog(page).locator("h2").inner_text()
            page.wait_for_timeout(500)
            page.screenshot(path=folder / f"{name}_{step}.png")
            if step != "summary":
                dialog(page).locator("button.main").click()
                expect(dialog(page).locator("h2")).not_to_have_text(heading)
        page.context.close()


def outlast_a_restart(visitor: Visitor, ha: Instance) -> None:
    """Keep one page open through a restart, and open another as soon as the panel is served."""
    pages = [visitor.open(), visitor.open()]
    pages[0].goto(PANEL)
    expect(row(pages[0], "Car")).to_be_visible()
    stop(ha.process)
    ha.process = start(ha.config)
    ha.wait_for(lambda: "slotwise" in ha.api("/api/config")["components"], "the panel")
    pages[1].goto(PANEL)
    ha.wait_for(lambda: ha.api("/api/states/number.car_target_level"), "Slotwise")
    ha.api(
        "/api/services/number/set_value", {"entity_id": "number.bedroom_temperature", "value": 22}
    )
    for page in pages:
        room = row(page, "Bedroom")
        room.locator(".label").click()
        expect(room.get_by_label("Temperature")).to_have_value("22")
        page.context.close()
