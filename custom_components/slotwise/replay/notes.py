"""What a replay has assumed, and how sure its saving is."""

from collections.abc import Mapping

import numpy as np

from ..planner.site import Mask
from ..sources.bill.model import Effect
from .battery import stored_kwh
from .bill import Bill
from .heat import HeatStore
from .history import History
from .house import House, WhatIf
from .jobs import Appliance, Car, Switched
from .player import LoadModel

# By this share of the saving, and this share of the sun's worth, it may differ from the closed
# loop's. That sees the clouds as they come, and has a solar forecast.
METHOD_SHARE = 0.15
SUN_SHARE = 0.02
# With fewer days, the seasons are not all there; with far fewer, the weather decides.
GOOD_DAYS = 300
FAIR_DAYS = 28
GOOD_MARGIN = 0.25
FAIR_MARGIN = 0.5
# With these notes, a part of the bill or of the saving is missing or is a guess.
ROUGH = {"rules_left_out"}
FAIR = {
    "unmetered",
    "misread",
    "no_model",
    "room",
    "peak_estimate",
    "battery_as_it_was",
    "limits_left_out",
}


def _note_of(load: LoadModel) -> str:
    if isinstance(load, HeatStore):
        return "room" if load.is_room else "tank"
    return {Car: "car", Switched: "switched", Appliance: "appliance"}[type(load)]


def _has_short_peaks(house: House) -> bool:
    return any(fee.minutes < 60 for fee in house.tariff.contract.peak_fees)


def notes(
    history: History, house: House, what_if: WhatIf, counted: Mask, moved_kwh: Mapping[str, float]
) -> dict[str, list[str]]:
    """Return the keys of the texts that apply, each with the names that it is about."""
    tariff = house.tariff
    has_battery = bool(np.isfinite(history.battery_kw[counted]).any())
    applies = {
        "nothing_to_plan": not any(moved_kwh.values()) and not (house.battery and has_battery),
        "hourly": True,
        "known": True,
        "todays_settings": True,
        "battery_as_it_was": has_battery and house.battery is None,
        "peak_estimate": _has_short_peaks(house),
        "holidays": any(when.days for when in tariff.contract.whens)
        or any(
            row.get("days") for key in ("periods", "fees") for row in tariff.bought.get(key, ())
        ),
        "other_tariff": what_if.bought is not None or what_if.sold is not None,
        "other_battery": bool(what_if.battery_kwh),
    }
    said: dict[str, list[str]] = {key: [] for key, holds in applies.items() if holds}
    named = [
        *((_note_of(load), load.name) for load in house.loads if moved_kwh[load.id]),
        *((key, name) for key, names in house.left_out.items() for name in names),
        *(
            ("rules_left_out", term.name)
            for term in tariff.contract.all_terms
            if term.effect is not Effect.UNBILLED and not tariff.can_price(term)
        ),
    ]
    for key, name in dict.fromkeys(named):
        said.setdefault(key, []).append(name)
    return said


def margin(
    history: History, house: House, bill: Bill, counted: Mask, saving: float, peak_saving: float
) -> float:
    """Add up the method's error, what hours cannot show of peaks, and a battery's odd losses."""
    doubt = METHOD_SHARE * abs(saving) + abs(peak_saving) * _has_short_peaks(house)
    price = abs(bill.prices.buy[counted].mean())
    if saving:
        doubt += SUN_SHARE * np.nansum(history.pv_kw[counted]) * price
    if (battery := house.battery) is not None:
        # What the real one took in and never gave back, beyond what its settings explain.
        lost_kwh = abs(stored_kwh(battery, np.nan_to_num(history.battery_kw[counted])).sum())
        doubt += max(lost_kwh - battery.max_kwh, 0) * price
    return float(doubt)


def confidence(counted: Mask, said: Mapping[str, list[str]], doubt: float, saving: float) -> str:
    """Say in one word how far the saving can be relied on."""
    days = counted.sum() / 24
    if days < FAIR_DAYS or ROUGH & said.keys() or doubt > FAIR_MARGIN * abs(saving):
        return "rough"
    if days < GOOD_DAYS or FAIR & said.keys() or doubt > GOOD_MARGIN * abs(saving):
        return "fair"
    return "good"
