"""Lay out the demo's configuration folder."""

from collections.abc import Mapping
import json
from pathlib import Path

from .const import HOST, WANTED

ROOT = Path(__file__).parents[2]
MARK = "# Written by Slotwise's demo at each start.\n"
TIME_ZONE = "Europe/Berlin"
CORE_YAML = """\
homeassistant:
  name: Slotwise demo
  latitude: 52.39
  longitude: 13.06
  elevation: 0
  unit_system: metric
  time_zone: {time_zone}
  currency: EUR
  country: DE
logger:
  default: warning
"""


class DemoError(Exception):
    """The demo cannot start; the message says why."""


def prepare(
    config: Path, port: int, house: Mapping[str, object], time_zone: str = TIME_ZONE
) -> None:
    """Fill a new folder, or refresh one that the demo has used before."""
    yaml = config / "configuration.yaml"
    if (
        config.exists()
        and any(config.iterdir())
        and not (yaml.exists() and yaml.read_text().startswith(MARK))
    ):
        raise DemoError(f"{config} is not empty, and is not a demo's folder")
    storage = config / ".storage"
    integrations = config / "custom_components"
    storage.mkdir(parents=True, exist_ok=True)
    integrations.mkdir(exist_ok=True)
    # Otherwise the repository's package of the same name would hide this folder.
    (integrations / "__init__.py").touch()
    for source in (
        ROOT / "custom_components" / "slotwise",
        ROOT / "dev" / "demo" / "simulated_house",
    ):
        (integrations / source.name).unlink(missing_ok=True)
        (integrations / source.name).symlink_to(source)
    wanted = "".join(f"{domain}:\n" for domain in WANTED)
    core = CORE_YAML.format(time_zone=time_zone)
    yaml.write_text(f"{MARK}{core}{wanted}simulated_house: {json.dumps(house)}\n")

    def store(key: str, version: int, data: object) -> None:
        content = {"key": key, "version": version, "minor_version": 1, "data": data}
        (storage / key).write_text(json.dumps(content))

    # `http:` in YAML is only a trial, which reverts to all interfaces after five minutes.
    store("http", 1, {"server_host": [HOST], "server_port": port})
    if not (storage / "onboarding").exists():
        # These two steps would start integrations that go online.
        store("onboarding", 4, {"done": ["core_config", "analytics"]})
