"""Set a copy of Slotwise up in a clean Home Assistant, and see it plan and switch.

`scripts/check-install` runs this with the Python of that Home Assistant.
"""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from importlib import invalidate_caches, metadata
import os
from pathlib import Path
import shutil
import signal
import socket
import subprocess
import sys
from typing import Any
from urllib.request import Request

from dev.demo.config import ROOT, DemoError, prepare
from dev.demo.const import HOST, NEVER
from dev.demo.instance import OPENER, Instance, stop

YAML = """\
homeassistant:
  time_zone: UTC
  currency: EUR
  country: DE
frontend:
recorder:
input_boolean:
  pump:
  heater:
"""
# NumPy is left out, since Home Assistant brings it for itself.
SOLVER_PACKAGES = ("pulp", "highspy")
SLOT = timedelta(minutes=15)
HOUR = timedelta(hours=1)


def require(holds: object, complaint: str) -> None:
    """Stop the check unless something holds."""
    if not holds:
        raise DemoError(complaint)


def solver_versions() -> dict[str, str]:
    """Return those of the solver's packages that are installed now."""
    invalidate_caches()
    return {
        name: found.version
        for name in SOLVER_PACKAGES
        for found in metadata.distributions(name=name)
    }


@contextmanager
def clean_instance(integration: Path, folder: Path) -> Iterator[Instance]:
    """Yield a Home Assistant that has this copy of Slotwise, and no way to the checkout."""
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        port = probe.getsockname()[1]
    config = folder / "config"
    # Of the demo's folder, only the settings that keep it on loopback are wanted.
    prepare(config, port, {})
    shutil.rmtree(config / "custom_components")
    (config / "configuration.yaml").write_text(YAML)
    shutil.copytree(integration, config / "custom_components" / "slotwise")
    shutil.copytree(ROOT / "dev" / "demo", folder / "dev" / "demo")
    launcher = shutil.copy(ROOT / "dev" / "tools" / "serve_installing.py", folder)
    with (config / "console.log").open("w") as log:
        process = subprocess.Popen(
            [sys.executable, launcher, config],
            cwd=folder,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            stdout=log,
            stderr=subprocess.STDOUT,
        )
    try:
        instance = Instance(config, port, process)
        instance.onboard()
        instance.wait_for(lambda: instance.api("/api/config")["state"] == "RUNNING", "the start")
        info = instance.api("/api/config")
        require(not info["recovery_mode"] and not NEVER & {*info["components"]}, "A bad start")
        print(f"  Home Assistant {info['version']} is up")
        yield instance
    finally:
        stop(process)


def fill_in(instance: Instance, path: str, handler: object, *answers: dict[str, Any]) -> Any:
    """Answer each form of a flow in turn."""
    step = instance.api(path, {"handler": handler})
    for answer in answers:
        step = instance.api(f"{path}/{step['flow_id']}", answer)
    require(step["type"] == "create_entry", f"The form did not finish: {step}")
    return step


def publish_prices(instance: Instance, first: datetime) -> None:
    """Make the hour from `first` pay, so that even its last minutes do, and the fourth cheap."""
    by_hour = {0: -0.10, 3: 0.02}
    prices = [
        {"start": (first + n * SLOT).isoformat(), "price": by_hour.get(n // 4, 0.40)}
        for n in range(-96, 200)
    ]
    attributes = {"prices": prices, "unit_of_measurement": "EUR/kWh"}
    instance.api("/api/states/sensor.price", {"state": by_hour[0], "attributes": attributes})


def set_up(instance: Instance, first: datetime) -> None:
    """Add the site, a pump that needs both good hours, and a heater that may not start yet."""
    site = fill_in(
        instance,
        "/api/config/config_entries/flow",
        "slotwise",
        {"import_tariff": "entity", "export_tariff": "none", "advanced": {}},
        {"entity_id": "sensor.price"},
        {"next_step_id": "save"},
    )
    for name, hours, opens in (("Heater", 1, first + HOUR), ("Pump", 2, first - HOUR)):
        answers = {
            "name": name,
            "control_entity": f"input_boolean.{name.lower()}",
            "power_kw": 1,
            "run_time": {"hours": hours},
            "start": f"{opens:%H:%M:%S}",
            "end": f"{first + 6 * HOUR:%H:%M:%S}",
        }
        handler = [site["result"]["entry_id"], "interruptible"]
        path = "/api/config/config_entries/subentries/flow"
        fill_in(instance, path, handler, answers, {"next_step_id": "save"})


def check_control(instance: Instance, first: datetime) -> None:
    """See that the solver's plan follows the prices, and that the devices follow the plan."""

    def state(entity_id: str) -> str:
        return str(instance.api(f"/api/states/{entity_id}")["state"])

    instance.wait_for(lambda: state("input_boolean.pump") == "on", "the pump to start")
    planner = state("sensor.slotwise_planner")
    start = state("sensor.heater_next_start")
    require(planner == "ok", f"The planner is {planner}")
    require(start == (first + 3 * HOUR).isoformat(), f"The heater is planned for {start}")
    require(state("input_boolean.heater") == "off", "The heater did not wait")
    instance.api("/api/services/switch/turn_off", {"entity_id": "switch.slotwise_control"})
    instance.wait_for(lambda: state("input_boolean.pump") == "off", "the pump to be handed back")
    print("  It planned the heater for its cheapest hour, and switched the pump on and off")


def check_files(instance: Instance, integration: Path) -> None:
    """See that a browser gets the card and the icon."""
    for url, file in (
        ("/slotwise/slotwise-card.js", "frontend/slotwise-card.js"),
        ("/api/brands/integration/slotwise/icon.png", "brand/icon.png"),
    ):
        request = Request(instance.url + url, headers={"Authorization": f"Bearer {instance.token}"})
        with OPENER.open(request, timeout=60) as response:
            require(response.read() == (integration / file).read_bytes(), f"{url} is not {file}")
    print("  It serves the card and the icon")


def check_log(instance: Instance) -> None:
    """Allow nothing about Slotwise but the notice that every custom integration gets."""
    complaints = [
        entry["message"]
        for entry in instance.command("system_log/list")
        if "slotwise" in f"{entry['name']} {entry['message']}".replace(str(instance.config), "")
        and "has not been tested by Home Assistant" not in entry["message"][0]
    ]
    require(not complaints, f"The log has {complaints}")


def main() -> None:
    """Run the check."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("integration", type=Path, help="the folder with manifest.json")
    parser.add_argument("folder", type=Path, help="a new folder for the instance")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        require(not solver_versions(), f"Not a clean Home Assistant: it has {solver_versions()}")
        with clean_instance(args.integration, args.folder) as instance:
            now = datetime.now(UTC)
            first = now.replace(minute=now.minute // 15 * 15, second=0, microsecond=0)
            publish_prices(instance, first)
            set_up(instance, first)
            installed = solver_versions()
            require(len(installed) == len(SOLVER_PACKAGES), f"Only {installed} was installed")
            print("  It installed", ", ".join(map(" ".join, installed.items())))
            check_control(instance, first)
            check_files(instance, args.integration)
            check_log(instance)
    except (DemoError, OSError) as err:
        sys.exit(f"The check failed: {err}")


if __name__ == "__main__":
    main()
