"""Fill in Slotwise's forms with the mouse and the keyboard."""

from playwright.sync_api import Locator, Page, expect

INTEGRATION = "/config/integrations/integration/slotwise"
PANEL = "/slotwise"


def dialog(page: Page) -> Locator:
    """Return Home Assistant's dialog for a flow, or the panel's."""
    return page.locator("dialog-data-entry-flow, slotwise-flow").first


def field(page: Page, key: str) -> Locator:
    """Return the form's field with this key."""
    selectors = dialog(page).locator("ha-selector")
    selectors.first.wait_for()
    return selectors.nth(selectors.evaluate_all("all => all.map(item => item.name)").index(key))


def write(page: Page, key: str, text: str) -> None:
    """Type into a field."""
    field(page, key).locator("input").first.fill(text)


def pick(page: Page, key: str, name: str) -> None:
    """Search a field's list by name, and take the first match."""
    field(page, key).locator("ha-picker-field").last.click()
    search = page.locator("ha-picker-combo-box")
    search.locator("input").fill(name)
    search.get_by_text(name, exact=True).first.click()
    expect(search).to_have_count(0)


def choose(page: Page, key: str, label: str) -> None:
    """Take an option from a field's dropdown."""
    field(page, key).locator("ha-picker-field").click()
    page.get_by_text(label).last.click()


def submit(page: Page, then: str) -> None:
    """Send the form, and wait for a text on what comes next."""
    dialog(page).get_by_role("button", name="Next").click()
    dialog(page).get_by_text(then).first.wait_for()


def begin_load(page: Page, kind: str, name: str) -> None:
    """Open the panel's form for a kind of load, and name it."""
    page.locator(".adder").get_by_role("button", name=kind, exact=True).click()
    write(page, "name", name)


def save_load(page: Page) -> None:
    """Leave the summary by starting to control."""
    dialog(page).get_by_text("Save and start controlling").click()
    expect(page.locator("slotwise-flow")).to_have_count(0)
