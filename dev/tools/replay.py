"""Replay a home's past from a CSV file, as `slotwise.replay` does from the recorder."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import time
import json
import math
from pathlib import Path
import sys
import textwrap
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from homeassistant.util import dt as dt_util
import numpy as np

from custom_components.slotwise.helpers.timeline import HOUR, Daily
from custom_components.slotwise.loads.thermal import physics
from custom_components.slotwise.loads.thermal.gentle_comfort import SMALL_SWING_K
from custom_components.slotwise.loads.thermal.settings import TankSettings
from custom_components.slotwise.loads.thermal.tank_model import WATER_KWH_PER_L_K
from custom_components.slotwise.loads.thermal.tank_use import RESERVE_KWH
from custom_components.slotwise.planner import Floats, ModeBattery
from custom_components.slotwise.replay.battery import BatteryPlayer, resized
from custom_components.slotwise.replay.errors import ReplayError
from custom_components.slotwise.replay.heat import HeatStore
from custom_components.slotwise.replay.history import History
from custom_components.slotwise.replay.house import House, WhatIf
from custom_components.slotwise.replay.jobs import Appliance, Car, Switched
from custom_components.slotwise.replay.player import LoadModel
from custom_components.slotwise.replay.report import MOST_DAYS, replay
from custom_components.slotwise.replay.tariff import Tariff
from custom_components.slotwise.sources.bill.contract import Contract
from custom_components.slotwise.sources.bill.model import PeakFee
from dev.tools.hourly_csv import CsvError, Hours, read_hours

TEXTS = Path(__file__).parents[2] / "custom_components/slotwise/translations/en.json"
LOADS = ("car_kw", "pump_kw", "appliance_kw", "tank_kw", "room_kw")
PRICES = ("price", "spot_eur_mwh", "export_price")
METERS = ("import_kw", "export_kw", "house_kw", "pv_kw", "battery_kw")
COLUMNS = (*PRICES, *METERS, "irradiance_w_m2", "outdoor_c", *LOADS)
MARKET = "market"
TANK_TIME_CONSTANT_H = 60
# No home's hour is above this. More than a few such hours mean that a column is in watts.
LIKELY_KW = 100
FEW_HOURS = 3
# An inverter may show its own use as negative solar power.
STANDBY_KW = 0.05
# Few currencies have a price per kWh above this, so it is worth a word.
LIKELY_PRICE = 5
BILLS = {
    "bill": "As it was",
    "planned_bill": "Planned",
    "saving": "Saving",
    "other_bill": "Other",
    "other_planned_bill": "Other, planned",
}


def _number(low: float = -1e5, high: float = 1e5) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= (value := float(text)) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low:g} and {high:g}")
        return value

    return number


def _zone(text: str) -> ZoneInfo:
    try:
        return ZoneInfo(text)
    except ZoneInfoNotFoundError, ValueError, OSError:
        raise argparse.ArgumentTypeError(f"{text!r} is no zone like Europe/Berlin") from None


def _clock(text: str) -> time:
    try:
        return time.fromisoformat(text.zfill(5))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no time like 07:00") from None


def _heading(text: str) -> tuple[str, str]:
    name, _, heading = text.partition("=")
    if not heading or not {name, name.removesuffix("h")} & {"start", *COLUMNS}:
        raise argparse.ArgumentTypeError(f"write NAME=HEADING, with start, {', '.join(COLUMNS)}")
    return name, heading


def _parser() -> argparse.ArgumentParser:
    columns = f"Columns: start, {', '.join(COLUMNS)}. Any _kw may be _kwh. See docs/replay.md."
    parser = argparse.ArgumentParser(prog="scripts/replay", description=__doc__, epilog=columns)
    price = _number()
    size = _number(0.1, 1000)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE.csv")
    add("--column", type=_heading, action="append", default=[], metavar="NAME=HEADING")
    add("--time-zone", type=_zone, default="Europe/Berlin", help="default: %(default)s")
    add("--days", type=_number(1, MOST_DAYS), default=MOST_DAYS, help="only the last so many")
    add("--json", action="store_true", help="print the action's response")
    add = parser.add_argument_group("the tariff").add_argument
    add("--price", type=price, help="a fixed price per kWh, in place of the file's")
    add("--surcharge", type=price, default=0, help="per kWh, before tax")
    add("--tax-pct", type=_number(0, 100), default=0)
    add("--export-price", type=price, help="in place of the file's; default: 0")
    add("--peak-price", type=_number(0), help="per kW of the month's highest hour")
    add = parser.add_argument_group("the house").add_argument
    add("--pv-kwp", type=size, help="panels, for a file with irradiance_w_m2")
    add("--battery-kwh", type=size, help="the battery that it has")
    add("--battery-kw", type=size, help="default: half of its kWh")
    add("--limit-kw", type=size, help="the most that may be imported")
    add("--ready-by", type=_clock, default="07:00", help="for the car, appliance and pump")
    add("--tank-litres", type=_number(20, 5000), default=TankSettings.volume_l)
    add("--room-m2", type=_number(5, 5000), default=120, help="what the heat pump heats")
    add = parser.add_argument_group("what if").add_argument
    add("--other-price", type=price, help="another fixed price")
    add("--other-market", action="store_true", help="the file's price, for a home with --price")
    add("--other-surcharge", type=price)
    add("--other-tax-pct", type=_number(0, 100))
    add("--other-export-price", type=price)
    add("--other-battery-kwh", type=_number(0, 1000), help="0 is none")
    add("--other-battery-kw", type=size)
    return parser


def _tariff(columns: dict[str, Floats], args: argparse.Namespace) -> Tariff:
    markets = {}
    if "price" in columns:
        markets[MARKET] = columns["price"]
        if (mean := np.nanmean(columns["price"])) > LIKELY_PRICE:
            print(f"price is {mean:.4g} for a kWh; is it in cents, or per MWh?", file=sys.stderr)
    elif "spot_eur_mwh" in columns:
        markets[MARKET] = columns["spot_eur_mwh"] / 1000
    elif args.other_market:
        raise CsvError("--other-market needs a column price or spot_eur_mwh")
    elif args.price is None:
        raise CsvError("there is no column price or spot_eur_mwh; add one, or give --price")
    bought = {"entity_id": MARKET} if args.price is None else {"price": args.price}
    sold: dict[str, Any] = {"price": args.export_price or 0}
    if args.export_price is None and "export_price" in columns:
        markets["export"] = columns["export_price"]
        sold = {"entity_id": "export"}
    fees = (PeakFee(price=args.peak_price, minutes=60),) if args.peak_price else ()
    return Tariff(
        bought={**bought, "surcharge": args.surcharge, "tax_pct": args.tax_pct},
        sold=sold,
        contract=Contract(peak_fees=fees),
        markets=markets,
    )


def _loads(columns: dict[str, Floats], args: argparse.Namespace) -> Iterator[LoadModel]:
    """Give each load that has a column the product's default settings."""
    day = Daily(args.ready_by, args.ready_by)
    for key in (key for key in LOADS if key in columns):
        named: dict[str, Any] = {"id": key, "name": key}
        power_kw = max(float(np.nanmax(columns[key])), 0.1)
        if key == "car_kw":
            yield Car(**named, power_kw=power_kw, window=day.next)
        elif key == "pump_kw":
            yield Switched(**named, power_kw=power_kw, windows=(day,))
        elif key == "appliance_kw":
            yield Appliance(**named, not_before=args.ready_by, ready_by=args.ready_by)
        elif key == "tank_kw":
            yield _tank(power_kw, args.tank_litres)
        else:
            yield _room(power_kw, args.room_m2)


def _tank(power_kw: float, litres: float) -> HeatStore:
    tank = TankSettings()
    kwh_per_k = litres * WATER_KWH_PER_L_K
    return HeatStore(
        id="tank_kw",
        name="tank_kw",
        is_room=False,
        time_constant_h=TANK_TIME_CONSTANT_H,
        powers_kw=(power_kw,),
        rates_k_per_h=(power_kw / kwh_per_k,),
        held_c=tank.resting_c,
        below_k=max(tank.resting_c - tank.min_c - RESERVE_KWH / kwh_per_k, 0),
        above_k=tank.max_c - tank.resting_c,
    )


def _room(power_kw: float, area_m2: float) -> HeatStore:
    heat_kw = power_kw * physics.BEHAVIOURS["heat_pump"].effect
    return HeatStore(
        id="room_kw",
        name="room_kw",
        is_room=True,
        time_constant_h=physics.CAPACITY_KWH_PER_M2_K / physics.LOSS_KW_PER_M2_K["average"],
        powers_kw=(power_kw,),
        rates_k_per_h=(heat_kw / (physics.CAPACITY_KWH_PER_M2_K * area_m2),),
        held_c=0,
        below_k=SMALL_SWING_K,
        above_k=SMALL_SWING_K,
        source="heat_pump",
    )


def _left_alone_kw(battery: ModeBattery, grid_kw: Floats) -> Floats:
    player = BatteryPlayer(battery, 0)
    return np.array([kw if math.isnan(kw) else player.run(-kw, 0) for kw in grid_kw.tolist()])


def _check_powers(hours: Hours, zone: ZoneInfo) -> None:
    for key in (key for key in (*METERS, *LOADS) if key in hours.columns):
        powers_kw = hours.columns[key]
        too_high = np.flatnonzero(np.abs(powers_kw) > LIKELY_KW)
        if len(too_high) > FEW_HOURS:
            raise CsvError(f"{key} is often above {LIKELY_KW} kW; is it in W or Wh?")
        if len(too_high):
            moment = (hours.start + int(too_high[0]) * HOUR).astimezone(zone)
            raise CsvError(f"{key} is above {LIKELY_KW} kW at {moment:%Y-%m-%d %H:%M}; empty it")
        if key in ("pv_kw", *LOADS) and np.nanmean(powers_kw) < -STANDBY_KW:
            raise CsvError(f"{key} is negative on the whole; turn its sign round")


def _history(hours: Hours, battery: ModeBattery | None, args: argparse.Namespace) -> History:
    columns = hours.columns
    if "import_kw" not in columns and "house_kw" not in columns:
        raise CsvError("there is no column import_kw or house_kw; name one by --column")
    _check_powers(hours, args.time_zone)
    nothing = np.full(len(next(iter(columns.values()))), np.nan)
    pv_kw = columns.get("pv_kw", nothing)
    if args.pv_kwp:
        if "irradiance_w_m2" not in columns or "import_kw" in columns:
            raise CsvError("--pv-kwp needs the columns irradiance_w_m2 and house_kw, not import_kw")
        pv_kw = args.pv_kwp * columns["irradiance_w_m2"] / 1000
    loads_kw = {key: columns[key] for key in LOADS if key in columns}
    battery_kw = columns.get("battery_kw", nothing)
    if "import_kw" in columns:
        if battery and "battery_kw" not in columns:
            raise CsvError("--battery-kwh needs a column battery_kw; or try --other-battery-kwh")
        # One column may have both directions.
        import_kw = columns["import_kw"].clip(min=0)
        export_kw = np.abs(columns.get("export_kw", columns["import_kw"].clip(max=0)))
    else:
        grid_kw = columns["house_kw"] + np.nansum([-pv_kw, *loads_kw.values()], axis=0)
        if battery and "battery_kw" not in columns:
            battery_kw = _left_alone_kw(battery, grid_kw)
        grid_kw += np.nan_to_num(battery_kw)
        import_kw = grid_kw.clip(min=0)
        export_kw = (-grid_kw).clip(min=0)
    return History(
        start=hours.start,
        zone=args.time_zone,
        first=max(len(nothing) - round(24 * args.days), 0),
        import_kw=import_kw,
        export_kw=export_kw,
        pv_kw=pv_kw,
        battery_kw=battery_kw,
        outdoor_c=columns.get("outdoor_c", nothing),
        loads_kw=loads_kw,
    )


def _what_if(args: argparse.Namespace) -> WhatIf:
    given = vars(args).items()
    answers = {key.removeprefix("other_"): value for key, value in given if key.startswith("other")}
    answers["price_entity"] = MARKET if answers.pop("market") else None
    return WhatIf.of({key: value for key, value in answers.items() if value is not None})


def _last_years(hours: Hours) -> Hours:
    """Drop what is too old to be replayed or learned from."""
    gone = max(max(map(len, hours.columns.values()), default=0) - 24 * (MOST_DAYS + 28), 0)
    columns = {key: values[gone:] for key, values in hours.columns.items()}
    kept = {key: values for key, values in columns.items() if np.isfinite(values).any()}
    return replace(hours, start=hours.start + gone * HOUR, columns=kept)


def _show_progress(share: float) -> None:
    if sys.stderr.isatty():
        print(f"{share:4.0%}", end="\r", file=sys.stderr)


def _run(args: argparse.Namespace) -> dict[str, Any]:
    dt_util.set_default_time_zone(args.time_zone)
    what_if = _what_if(args)
    hours = _last_years(read_hours(args.file, COLUMNS, args.time_zone, dict(args.column)))
    if hours.unused:
        print("Columns that are not used:", ", ".join(hours.unused), file=sys.stderr)
    battery = resized(None, args.battery_kwh, args.battery_kw) if args.battery_kwh else None
    history = _history(hours, battery, args)
    house = House(
        tariff=_tariff(hours.columns, args),
        loads=tuple(_loads(hours.columns, args)),
        battery=battery,
        import_limit_kw=args.limit_kw,
    )
    return replay(history, house, what_if, on_progress=_show_progress)


def _print(result: dict[str, Any], texts: dict[str, str]) -> None:
    keys = [key for key in BILLS if key in result]
    print(f"{'Month':8}{'Days':>6}", *(f"{BILLS[key]:>14}" for key in keys))
    total: dict[str, Any] = result | {"month": "Total", "hours": 24 * result["days"]}
    for row in [*result["months"], total]:
        bills = (f"{'no data':>14}" if row[key] is None else f"{row[key]:14.2f}" for key in keys)
        print(f"{row['month']:8}{row['hours'] / 24:6.1f}", *bills)
    low, high = (f"{result[key]:.2f}" for key in ("saving_low", "saving_high"))
    print()
    if "other" in result:
        asked = ", ".join(
            f"{texts[f'card_replay_field_{key}']} {value}" for key, value in result["other"].items()
        )
        bills_by_key = {key: f"{result[key]:.2f}" for key in keys}
        print(textwrap.fill(texts["card_replay_other"].format(asked=asked, **bills_by_key), 100))
    if all(note["key"] != "nothing_to_plan" for note in result["assumptions"]):
        print(texts["card_replay_range"].format(low=low, high=high))
    print(texts[f"card_replay_{result['confidence']}"])
    if months := result["incomplete_months"]:
        print(texts["card_replay_incomplete"].format(months=", ".join(months)))
    print()
    for note in result["assumptions"]:
        print(textwrap.fill(note["text"], 100, initial_indent="- ", subsequent_indent="  "))


def main(arguments: list[str] | None = None) -> None:
    """Print the bills month by month, and what was assumed."""
    parser = _parser()
    args = parser.parse_args(arguments)
    if args.battery_kw and not args.battery_kwh:
        parser.error("--battery-kw needs --battery-kwh")
    texts = json.loads(TEXTS.read_text("utf-8"))
    try:
        result = _run(args)
    except CsvError as err:
        sys.exit(f"{args.file}: {err}")
    except ReplayError as err:
        sys.exit(texts["exceptions"][err.key]["message"].format(**err.placeholders))
    except OSError as err:
        sys.exit(f"{err.filename}: {err.strerror}")
    except KeyboardInterrupt:
        sys.exit(texts["exceptions"]["replay_cancelled"]["message"])
    for note in result["assumptions"]:
        text = texts["common"][f"card_replay_{note['key']}"]
        note["text"] = text.format(names=", ".join(note["names"]))
    if args.json:
        print(json.dumps(result, indent=2))
    else:
        _print(result, texts["common"])


if __name__ == "__main__":
    main()
