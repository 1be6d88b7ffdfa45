"""Print what the product's own readers make of an example of a source."""

import argparse
from collections.abc import Mapping
from datetime import datetime
import json
from pathlib import Path
import sys
from typing import Any
from zoneinfo import ZoneInfo

from homeassistant.util import dt as dt_util

from custom_components.slotwise.helpers.states import to_number
from custom_components.slotwise.sources.errors import SourceError
from custom_components.slotwise.sources.price_actions import events_as_prices
from custom_components.slotwise.sources.price_reader import read_prices
from custom_components.slotwise.sources.pv_reader import read_pv
from custom_components.slotwise.sources.series import Series
from custom_components.slotwise.sources.shapes import Payload
from custom_components.slotwise.sources.weather import read_forecast


def revived(value: Any, zone: ZoneInfo) -> Any:
    """Turn each `{"__datetime__": text}` into the datetime that it stands for."""
    if isinstance(value, list):
        return [revived(item, zone) for item in value]
    if not isinstance(value, dict):
        return value
    if "__datetime__" in value:
        return datetime.fromisoformat(value["__datetime__"]).astimezone(zone)
    return {key: revived(item, zone) for key, item in value.items()}


def _meant(example: Mapping[str, Any], choices: list[str]) -> str | None:
    """Tell which home, area or country of a response is meant, from the call or the entity."""
    names = {choice.partition(": ")[0] for choice in choices}
    clues = json.dumps(
        [example.get("action", {}).get("data"), example.get("entities")], default=str
    ).lower()
    named = [name for name in names if f'"{name.lower()}"' in clues]
    named = named or [name for name in names if f".{name.lower().replace(' ', '_')}_" in clues]
    return named[0] if len(named) == 1 else None


def read_example(example: Mapping[str, Any]) -> Series:
    """Read an example in Home Assistant's time zone, which the caller has set."""
    domain = example["integration"].split()[0]
    now = datetime.fromisoformat(example["now"])
    entities = [
        Payload(item["attributes"], now, item.get("entity_id", ""), to_number(item.get("state")))
        for item in example.get("entities", ())
    ]
    call = example.get("action") or example.get("energy_platform")
    response = Payload(call["response"] or {}, now) if call else None
    if example["role"] == "pv":
        return read_pv(domain, [response] if response else entities)
    if example["role"] == "outdoor_temperature":
        unit = entities[0].data.get("temperature_unit") if entities else "°C"
        return read_forecast(response.data if response else {}, unit, now)
    if response:
        response = Payload(events_as_prices(response.data), now)
    try:
        prices = read_prices(domain, entities, response=response)
    except SourceError as err:
        if (series := _meant(example, list(err.choices))) is None:
            raise
        prices = read_prices(domain, entities, response=response, series=series)
    return prices.published.over(prices.predicted)


def main(arguments: list[str] | None = None) -> None:
    """Print a JSON list of `start`, `end` and `value`."""
    parser = argparse.ArgumentParser(prog="scripts/read-source", description=__doc__)
    parser.add_argument("example", type=Path, metavar="EXAMPLE.json")
    path = parser.parse_args(arguments).example
    try:
        example = json.loads(path.read_bytes())
        example.pop("expected", None)
        dt_util.set_default_time_zone(zone := ZoneInfo(example["time_zone"]))
        series = read_example(revived(example, zone))
    except SourceError as err:
        sys.exit(f"{path}: {err} {', '.join(err.choices)}".rstrip())
    except KeyError as err:
        sys.exit(f"{path}: {err} is missing or unknown")
    except (OSError, ValueError, TypeError, AttributeError) as err:
        sys.exit(f"{path}: not an example of a source: {err}")
    rows = [
        {"start": a.isoformat(), "end": b.isoformat(), "value": value}
        for a, b, value in series.intervals
    ]
    print(json.dumps(rows, indent=1))


if __name__ == "__main__":
    main()
