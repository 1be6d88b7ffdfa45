"""Go from an empty Home Assistant to operating the panel and the card, in a real Chromium."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
import re
import shutil
import signal
import sys
from tempfile import TemporaryDirectory
import traceback

from playwright.sync_api import Page, expect

from dev.demo.config import ROOT
from dev.demo.instance import Instance, running

from . import card, panel, replay, setting_up
from .browser import TIME_ZONE, TIMEOUT_MS, Visitor, isolate, visiting

PORT = 8123
# Home Assistant says this of every custom integration.
UNTESTED = "We found a custom integration"
# The recorder says this of every sum of money once the journey has changed the currency.
CURRENCY_CHANGED = re.compile(r"The unit of .*USD.*long term statistics will be suppressed")


def keep_the_console_clean(visitor: Visitor) -> None:
    """Fail for any error on any page."""
    assert not visitor.errors, "\n".join(visitor.errors)


def keep_the_log_clean(ha: Instance) -> None:
    """Fail for any warning or error that names Slotwise, also in its traceback."""
    log = (ha.config / "console.log").read_text()
    # Python and Home Assistant may themselves be installed in a folder of that name.
    for folder in (sys.prefix, sys.base_prefix, ROOT / "dev" / "demo"):
        log = log.replace(str(folder), "")
    records = re.split(r"\n(?=\d{4}-\d\d-\d\d )", log)
    found = [
        record
        for record in records
        if re.match(r"\S+ \S+ (WARNING|ERROR|CRITICAL)", record)
        and "slotwise" in record.lower()
        and UNTESTED not in record
        and not CURRENCY_CHANGED.search(record)
    ]
    assert not found, "\n".join(found)


def journey(visitor: Visitor, page: Page, ha: Instance, output: Path) -> list[partial[None]]:
    """Return the steps; each builds on those before."""

    def on_page(*steps: Callable[[Page, Instance], None]) -> list[partial[None]]:
        return [partial(step, page, ha) for step in steps]

    return [
        *on_page(
            setting_up.reach_a_first_plan,
            setting_up.see_an_error_without_scrolling,
            setting_up.edit_actions_in_the_panel,
            setting_up.add_one_load_of_each_kind,
            card.read_the_card,
            card.operate_the_card,
            card.use_the_keyboard,
            card.find_the_switching_in_the_logbook,
            card.find_the_savings_in_the_statistics,
            card.pick_and_edit_the_card,
            card.survive_a_reload,
            panel.set_targets_pause_and_leave,
            panel.hide_the_panel,
            panel.read_the_savings,
            replay.replay_some_days,
        ),
        partial(card.follow_the_locale, visitor, ha),
        partial(panel.take_pictures, visitor, output),
        *on_page(card.show_many_loads, card.follow_the_units),
        partial(keep_the_console_clean, visitor),
        partial(panel.outlast_a_restart, visitor, ha),
        partial(keep_the_log_clean, ha),
    ]


def walk(visitor: Visitor, ha: Instance, output: Path) -> bool:
    """Take the steps until one fails."""
    page = visitor.open()
    steps = journey(visitor, page, ha, output)
    for passed, step in enumerate(steps):
        print(step.func.__name__.replace("_", " "), flush=True)
        try:
            step()
        except Exception:  # noqa: BLE001 - reported, and the exit code says so
            traceback.print_exc()
            page.screenshot(path=output / "failure.png")
            shutil.copy(ha.config / "console.log", output)
            print(f"The page and the log are in {output}")
            print(f"{passed} passed, 1 failed, {len(steps) - passed - 1} skipped")
            return False
    print(f"{len(steps)} passed, 0 failed")
    return True


def main() -> int:
    """Run once."""
    parser = argparse.ArgumentParser(prog="scripts/e2e", description=__doc__)
    parser.add_argument(
        "--output",
        type=Path,
        default=Path(__file__).parent / "output",
        metavar="DIR",
        help="where the screenshots go",
    )
    output = parser.parse_args().output
    output.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        isolate()
    except OSError as err:
        sys.exit(f"Cannot make a network namespace ({err}); run this as root.")
    expect.set_options(timeout=TIMEOUT_MS)
    with (
        TemporaryDirectory(prefix="e2e-") as config,
        running(Path(config), PORT, {"configure": False}, TIME_ZONE) as ha,
        visiting(ha) as visitor,
    ):
        print("Home Assistant", ha.api("/api/config")["version"])
        return 0 if walk(visitor, ha, output) else 1


if __name__ == "__main__":
    sys.exit(main())
