"""Fill in Slotwise's forms with the mouse and the keyboard."""

from playwright.sync_api import Locator, Page, expect

INTEGRATION = "/config/integrations/integration/slotwise"


def field(page: Page, key: str) -> Locator:
    """Return the form's field with this key."""
    selectors = page.locator("step-flow-form ha-selector")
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


def submit(page: Page, then: str) -> None:
    """Send the form, and wait for a text on what comes next."""
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("button", name="Submit").or_(
        dialog.get_by_role("button", name="Next")
    ).click()
    dialog.get_by_text(then).first.wait_for()


def finish(page: Page) -> None:
    """Close the flow's last page."""
    dialog = page.locator("dialog-data-entry-flow")
    dialog.get_by_role("button", name="finish").click()
    expect(page.locator("step-flow-create-entry")).to_have_count(0)


def begin_load(page: Page, button: str, name: str) -> None:
    """Open the form for a kind of load, and name it."""
    page.get_by_role("button", name=button, exact=True).first.click()
    write(page, "name", name)
