"""From an empty instance to a site with one load of each kind, through the forms."""

from playwright.sync_api import Page, expect

from dev.demo.dashboard import add_dashboard
from dev.demo.instance import Instance

from .forms import INTEGRATION, begin_load, choose, dialog, field, pick, save_load, submit, write

# It has to show as this text, wherever it is written.
PUMP = "<img src=x>"
SUMMARY = "Its first plan"
MOST_CLICKS = 15
# The count is lost with the page, so a reload cannot go unnoticed.
COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def reach_a_first_plan(page: Page, ha: Instance) -> None:
    """Go from the start page to a pump's plan, counting the clicks."""
    assert not ha.api("/api/config/config_entries/entry?domain=slotwise")
    page.goto("/")
    settings = page.locator("#sidebar-config")
    settings.wait_for()
    page.evaluate(COUNT_CLICKS)
    settings.click()
    page.get_by_role("link", name="Devices & services").click()
    page.get_by_role("button", name="Add integration").click()
    brands = page.locator("dialog-add-integration")
    brands.locator("input").first.fill("Slotwise")
    brands.get_by_text("Slotwise", exact=True).click()
    choose(page, "main_fuse", "16 A (11 kW)")
    submit(page, "Price of electricity")
    submit(page, "Does this look right?")
    page.get_by_text("Yes, save").click()
    page.locator("ha-sidebar").get_by_text("Slotwise").wait_for()
    page.get_by_role("link", name="open Slotwise").click()
    page.locator(".adder").get_by_role("button", name="Switched load").click()
    expect(field(page, "name").locator("input")).to_be_focused()
    page.keyboard.type(PUMP)
    pick(page, "control_entity", "Pool pump relay")
    submit(page, SUMMARY)
    expect(dialog(page)).to_contain_text("That costs about")
    save_load(page)
    expect(page.locator("slotwise-panel .load .run").first).to_be_visible()
    clicks = page.evaluate("window.clicks")
    print(f"  {clicks} clicks and no reload, from the start page to a first plan")
    assert 0 < clicks <= MOST_CLICKS


def see_an_error_without_scrolling(page: Page, ha: Instance) -> None:
    """Send watts as kilowatts from the bottom of a form, in the panel's dialog and in the other."""
    for width, height in ((1366, 768), (360, 640)):
        page.set_viewport_size({"width": width, "height": height})
        for in_panel in (True, False):
            if in_panel:
                page.goto("/slotwise")
                begin_load(page, "Car", "Van")
            else:
                page.goto(INTEGRATION)
                page.get_by_role("button", name="Add car", exact=True).first.click()
                write(page, "name", "Van")
            write(page, "power_kw", "2000")
            dialog(page).get_by_text("Other ways to control it").scroll_into_view_if_needed()
            submit(page, "did you mean W?")
            errors = dialog(page).get_by_text("did you mean W?")
            expect(errors.first if in_panel else errors.last).to_be_in_viewport()
    page.set_viewport_size({"width": 1280, "height": 1000})


def edit_actions_in_the_panel(page: Page, ha: Instance) -> None:
    """Find Home Assistant's own editor with its texts, and leave by the keyboard."""
    page.goto("/slotwise")
    begin_load(page, "Switched load", "Fan")
    dialog(page).get_by_role("button", name="Other ways to control it").click()
    expect(dialog(page).get_by_role("button", name="Add action").first).to_be_visible()
    dialog(page).get_by_role("button", name="Next").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Escape")
    expect(page.locator("slotwise-flow")).to_have_count(0)


def add_one_load_of_each_kind(page: Page, ha: Instance) -> None:
    """Give each form only what it must have."""
    page.goto("/slotwise")
    begin_load(page, "Appliance", "Dishwasher")
    pick(page, "control_entity", "Dishwasher plug")
    submit(page, SUMMARY)
    save_load(page)

    begin_load(page, "Car", "Car")
    pick(page, "control_entity", "Car charger")
    pick(page, "level_entity", "Car battery")
    write(page, "power_kw", "4.2")
    submit(page, "How much to charge")
    write(page, "capacity_kwh", "16")
    submit(page, SUMMARY)
    save_load(page)

    page.locator(".suggestions").get_by_role("button", name="Bedroom unit 1", exact=True).click()
    write(page, "name", "Bedroom")
    for heading in ("Comfort periods", "What is it?", SUMMARY):
        submit(page, heading)
    save_load(page)
    expect(page.locator(".suggestions")).not_to_contain_text("Bedroom unit 1")

    begin_load(page, "Hot water tank", "Tank")
    pick(page, "control_entity", "Tank element")
    submit(page, "A few details")
    pick(page, "temperature_entity", "Tank temperature")
    submit(page, SUMMARY)
    save_load(page)

    begin_load(page, "Home battery", "Battery")
    pick(page, "level_entity", "Inverter level")
    submit(page, SUMMARY)
    save_load(page)

    begin_load(page, "Shared circuit", "Garage")
    for name in ("Car", "Tank"):
        field(page, "members").get_by_text(name, exact=True).click()
    write(page, "limit_kw", "8")
    dialog(page).get_by_role("button", name="Next").click()
    expect(page.locator("slotwise-flow")).to_have_count(0)

    begin_load(page, "Limit", "Dimming")
    write(page, "limit_kw", "20")
    page.keyboard.press("Enter")
    expect(page.locator("slotwise-flow")).to_have_count(0)

    begin_load(page, "Tariff rule", "Negative prices")
    submit(page, "The numbers on your bill")
    submit(page, "Does this look right?")
    dialog(page).get_by_text("Yes, save").click()
    expect(page.locator("slotwise-flow")).to_have_count(0)

    (entry,) = ha.api("/api/config/config_entries/entry?domain=slotwise")
    added = ha.command("config_entries/subentries/list", entry_id=entry["entry_id"])
    assert {item["subentry_type"] for item in added} == set(entry["supported_subentry_types"])
    add_dashboard(ha)
