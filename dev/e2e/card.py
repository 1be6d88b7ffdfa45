"""Read and operate the card."""

from datetime import UTC, datetime, timedelta
import re
from zoneinfo import ZoneInfo

from playwright.sync_api import Locator, Page, expect

from dev.demo.dashboard import PATH, show_cards
from dev.demo.instance import Instance

from .browser import Visitor
from .setting_up import PUMP

CARD = {"type": "custom:slotwise-card"}
MANY = 30


def row(page: Page, name: str) -> Locator:
    """Return a load's row."""
    return page.locator(".load", has=page.get_by_text(name, exact=True))


def press(load: Locator, label: str) -> None:
    """Press one of a load's buttons."""
    load.get_by_role("button", name=label, exact=True).click()


def await_state(ha: Instance, entity_id: str, state: str) -> None:
    """Wait until Home Assistant itself says so."""
    ha.wait_for(
        lambda: ha.api(f"/api/states/{entity_id}")["state"] == state, f"{entity_id} to be {state}"
    )


def read_the_card(page: Page, ha: Instance) -> None:
    """Find the series, the reasons, and figures under the pointer."""
    page.goto(f"/{PATH}")
    card = page.locator("slotwise-card")
    expect(row(page, PUMP)).to_be_visible()
    expect(card.locator("img")).to_have_count(0)
    expect(card.locator("g.price .line").first).to_be_attached()
    expect(card.locator("g.limit")).to_contain_text("Limit 11 kW")
    for name, unit in (("Bedroom", "°C"), ("Tank", "°C"), ("Car", "%"), ("Battery", "%")):
        expect(row(page, name).locator(".reading")).to_contain_text(unit)
    expect(row(page, "Dishwasher")).to_contain_text("Not loaded")
    row(page, "Tank").get_by_role("slider").hover()
    expect(card.get_by_role("tooltip")).to_contain_text(re.compile(r"Temperature\s*[\d.]+\s°C"))


def operate_the_card(page: Page, ha: Instance) -> None:
    """Each command has to reach the entity or the device."""
    dishwasher = row(page, "Dishwasher")
    pump = row(page, PUMP)
    dishwasher.locator(".label").click()
    dishwasher.get_by_label("Ready by").select_option("09:45")
    press(dishwasher, "Save")
    await_state(ha, "time.dishwasher_ready_by", "09:45:00")
    press(dishwasher, "Loaded")
    await_state(ha, "switch.dishwasher_loaded", "on")
    expect(dishwasher.get_by_role("button", name="Loaded", pressed=True)).to_be_visible()
    expect(dishwasher.locator(".run").first).to_be_attached()
    pump.locator(".label").click()
    press(pump, "Skip")
    expect(pump).to_contain_text("This run is skipped")
    expect(pump.get_by_role("button", name="Back to the plan")).to_be_focused()
    press(pump, "Back to the plan")
    expect(pump).to_contain_text("Running now is extra")
    press(pump, "Now")
    await_state(ha, "switch.pool_pump_relay", "on")
    expect(pump).to_contain_text("Held on until")
    press(pump, "Stop")
    await_state(ha, "switch.pool_pump_relay", "off")
    expect(pump.locator(".badge")).to_have_text("Overridden")
    press(pump, "Off")
    await_state(ha, "switch.img_src_x_automatic", "off")
    press(pump, "Smart")
    expect(pump).not_to_contain_text("Held")


def use_the_keyboard(page: Page, ha: Instance) -> None:
    """Go from a row's name along its timeline, and on to its commands."""
    car = row(page, "Car")
    car.locator(".label").focus()
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    heading = car.get_by_role("tooltip").locator("b")
    end = heading.inner_text().split()[-1]
    page.keyboard.press("ArrowRight")
    expect(heading).to_have_text(re.compile(f"^{end}"))
    expect(car.get_by_role("slider")).to_have_attribute("aria-valuetext", re.compile(f"^{end}"))
    page.keyboard.press("Tab")
    expect(car.get_by_role("button", name="Off")).to_be_focused()


def find_the_switching_in_the_logbook(page: Page, ha: Instance) -> None:
    """Look for the run that was forced from the card, with its reason."""
    status = "sensor.img_src_x_status"
    text = "started. Held on until"
    since = (datetime.now(UTC) - timedelta(hours=1)).strftime("%Y-%m-%dT%H:%M:%SZ")
    # A logbook that is opened while the recorder is still writing can leave an entry out.
    ha.wait_for(
        lambda: text in str(ha.api(f"/api/logbook/{since}?entity={status}")), "the logbook's entry"
    )
    page.goto(f"/logbook?entity_id={status}")
    expect(page.get_by_text(text).first).to_be_visible()


def find_the_savings_in_the_statistics(page: Page, ha: Instance) -> None:
    """Ask the recorder whether it sums them, and whether it has objections."""
    listed = ha.command("recorder/list_statistic_ids", statistic_type="sum")
    units = {item["statistic_id"]: item["statistics_unit_of_measurement"] for item in listed}
    assert units["sensor.slotwise_savings"] == units["sensor.car_savings"] == "EUR"
    assert not ha.command("recorder/validate_statistics")


def pick_and_edit_the_card(page: Page, ha: Instance) -> None:
    """Add it from the picker to an empty dashboard, and give it a title in its editor."""
    show_cards(ha)
    page.goto(f"/{PATH}/0?edit=1")
    page.get_by_role("button", name="Add card").click()
    page.get_by_role("tab", name="By card").click()
    page.locator("hui-card-picker input").first.fill("Slotwise")
    page.locator("hui-card-picker .card", has_text="Slotwise").first.locator(".overlay").click()
    editor = page.locator("hui-dialog-edit-card")
    editor.locator("ha-selector-text input").fill("Our plan")
    expect(editor.locator("slotwise-card")).to_contain_text("Our plan")
    editor.locator("ha-selector-boolean", has_text="Hide the price").locator("ha-switch").click()
    expect(editor.locator("slotwise-card .site")).to_have_count(1)
    editor.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Done", exact=True).click()
    expect(page.get_by_role("button", name="Done", exact=True)).to_have_count(0)
    expect(page.locator("hui-view slotwise-card")).to_contain_text("Our plan")
    show_cards(ha, CARD)


def survive_a_reload(page: Page, ha: Instance) -> None:
    """Drop the open card's connection, and turn Slotwise off and on under it."""
    page.goto(f"/{PATH}")
    expect(row(page, "Car")).to_be_visible()
    page.evaluate("document.querySelector('home-assistant').hass.connection.socket.close()")
    (entry,) = ha.api("/api/config/config_entries/entry?domain=slotwise")
    ha.command("config_entries/disable", entry_id=entry["entry_id"], disabled_by="user")
    expect(page.locator("slotwise-card")).to_contain_text("Slotwise is not running.")
    ha.command("config_entries/disable", entry_id=entry["entry_id"], disabled_by=None)
    expect(row(page, "Car")).to_be_visible()


def follow_the_locale(visitor: Visitor, ha: Instance) -> None:
    """Read words, numbers and times in a German browser in Tokyo."""
    devices = ha.command("config/device_registry/list")
    tank = next(device["id"] for device in devices if device["name"] == "Tank")
    ha.api("/api/services/slotwise/override", {"device_id": tank, "state": "off", "duration": 3600})
    until = ha.api("/api/states/sensor.tank_status")["attributes"]["override_until"]
    there = datetime.fromtimestamp(
        round(datetime.fromisoformat(until).timestamp()), ZoneInfo("Asia/Tokyo")
    )
    page = visitor.open(locale="de-DE", timezone_id="Asia/Tokyo")
    page.goto(f"/{PATH}")
    expect(row(page, "Tank")).to_contain_text(f"Bleibt bis {there:%H:%M} ausgeschaltet")
    expect(page.locator("slotwise-card .summary")).to_contain_text(re.compile(r"\d,\d\d\s€"))
    page.context.close()


def show_many_loads(page: Page, ha: Instance) -> None:
    """They appear on the open card as they are added."""
    (entry,) = ha.api("/api/config/config_entries/entry?domain=slotwise")
    page.goto(f"/{PATH}")
    rows = page.locator("slotwise-card .load")
    rows.first.wait_for()
    flows = "/api/config/config_entries/subentries/flow"
    for number in range(rows.count(), MANY):
        flow = ha.api(flows, {"handler": [entry["entry_id"], "interruptible"]})
        answers = {"name": f"Heater {number}", "power_kw": 0.3, "run_time": {"hours": 1}}
        for sent in (answers, {"next_step_id": "save"}):
            ha.api(f"{flows}/{flow['flow_id']}", sent)
    expect(rows).to_have_count(MANY)
    expect(rows.last.locator(".run").first).to_be_attached()
    rows.last.get_by_role("slider").hover()
    expect(rows.last.get_by_role("tooltip")).to_be_in_viewport()


def follow_the_units(page: Page, ha: Instance) -> None:
    """Change the instance to Fahrenheit and dollars."""
    ha.command("config/core/update", unit_system="us_customary", currency="USD")
    expect(row(page, "Tank").locator(".reading")).to_have_text(re.compile(r"^\d{2,3}(\.\d)?\s°F"))
    expect(page.locator("slotwise-card .summary")).to_contain_text("USD/kWh")
