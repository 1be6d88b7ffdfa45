"""From an empty instance to a site with one load of each kind, through the forms."""

from playwright.sync_api import Page, expect

from dev.demo.instance import Instance

from .forms import INTEGRATION, begin_load, field, finish, pick, submit, write

# It has to show as this text, wherever it is written.
PUMP = "<img src=x>"
DONE = "finish"


def add_the_site(page: Page, ha: Instance) -> None:
    """Take a price sensor, a solar forecast and a grid limit."""
    assert not ha.api("/api/config/config_entries/entry?domain=slotwise")
    page.goto("/config/integrations/dashboard/add?domain=slotwise")
    page.get_by_role("button", name="OK", exact=True).click()
    pick(page, "pv_entities", "Solar forecast")
    page.get_by_role("button", name="Grid limit and planning").click()
    write(page, "import_limit_kw", "11")
    submit(page, "Price of electricity")
    pick(page, "entity_id", "Electricity price")
    submit(page, "Does this look right?")
    page.get_by_text("Yes, save").click()
    finish(page)
    page.goto("/")
    expect(page.locator("slotwise-card")).to_contain_text("There are no loads yet.")


def add_one_load_of_each_kind(page: Page, ha: Instance) -> None:
    """Give each form only what it must have."""
    page.goto(INTEGRATION)
    for button, name, entities in (
        ("Add switched load", PUMP, {"control_entity": "Pool pump relay"}),
        ("Add appliance", "Dishwasher", {"control_entity": "Dishwasher plug"}),
        ("Add car", "Car", {"control_entity": "Car charger", "level_entity": "Car battery"}),
        ("Add room", "Bedroom", {"devices": "Bedroom unit 1"}),
        (
            "Add hot water tank",
            "Tank",
            {"control_entity": "Tank element", "temperature_entity": "Tank temperature"},
        ),
        ("Add home battery", "Battery", {"level_entity": "Inverter level"}),
    ):
        begin_load(page, button, name)
        for key, entity in entities.items():
            pick(page, key, entity)
        if name == "Car":
            write(page, "capacity_kwh", "16")
            write(page, "power_kw", "4.2")
        if name == "Bedroom":
            submit(page, "What is it?")
        submit(page, DONE)
        finish(page)
    begin_load(page, "Add shared circuit", "Garage")
    for name in ("Car", "Tank"):
        field(page, "members").get_by_text(name, exact=True).click()
    write(page, "limit_kw", "8")
    submit(page, DONE)
    finish(page)
    (entry,) = ha.api("/api/config/config_entries/entry?domain=slotwise")
    added = ha.command("config_entries/subentries/list", entry_id=entry["entry_id"])
    assert {item["subentry_type"] for item in added} == set(entry["supported_subentry_types"])
