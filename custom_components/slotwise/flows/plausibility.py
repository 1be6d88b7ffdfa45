"""Query figures that were probably meant in a smaller unit."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from homeassistant.const import UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from ..helpers.text import figure
from .form import Answers, Field, FormError
from .selectors import Amount, Rows

# A field's usual figures end at this share of its maximum, and at these at the latest.
USUAL_SHARE = 0.5
USUAL_MOST_KW = 100
USUAL_MOST_KWH = 300
# No tariff asks more for a kWh. Currencies without cents are not listed.
USUAL_MOST_PRICE = {
    **dict.fromkeys(("AUD", "CAD", "CHF", "EUR", "GBP", "NZD", "USD"), 3),
    **dict.fromkeys(("DKK", "NOK", "PLN", "RON", "SEK"), 15),
}


class Slip(NamedTuple):
    """The error that names it, and the factor between the two units."""

    key: str
    factor: int


class Plausibility:
    """A flow's queries. Sending an unusual figure again accepts it, unless it is impossible."""

    def __init__(self) -> None:
        """Start with nothing asked."""
        self._asked: set[tuple[str, float]] = set()

    def check(
        self, hass: HomeAssistant, fields: Iterable[Field], answers: Answers, before: Answers
    ) -> None:
        """Raise FormError for the first doubtful figure among the answers that have changed."""
        for field in fields:
            if answers.get(field.key) == before.get(field.key):
                continue
            for selector, value in _figures(field, answers):
                slip = _slip(hass, selector, value)
                if slip is not None and (field.key, value) not in self._asked:
                    if not slip.key.startswith("too_many"):
                        self._asked.add((field.key, value))
                    raise FormError(
                        field.key,
                        slip.key,
                        value=figure(hass, value, ".10g"),
                        meant=figure(hass, value / slip.factor),
                        currency=hass.config.currency,
                    )


def looks_like_cents(hass: HomeAssistant, price: float) -> bool:
    """Tell whether a price for one kWh is beyond any tariff's in the instance's currency."""
    most = USUAL_MOST_PRICE.get(hass.config.currency)
    return most is not None and price > most


def _figures(field: Field, answers: Answers) -> Iterator[tuple[sel.NumberSelector, float]]:
    value = answers.get(field.key)
    if isinstance(field.selector, Rows):
        for row in value or ():
            for inner in field.selector.fields:
                yield from _figures(inner, row)
    elif isinstance(field.selector, sel.NumberSelector) and isinstance(value, float | int):
        yield field.selector, value


def _slip(hass: HomeAssistant, selector: sel.NumberSelector, value: float) -> Slip | None:
    unit = selector.config.get("unit_of_measurement", "")
    if not isinstance(selector, Amount):
        too_dear = unit.endswith("/kWh") and looks_like_cents(hass, value)
        return Slip("unusual_price", 100) if too_dear else None
    name, usual = (
        ("kw", USUAL_MOST_KW) if unit == UnitOfPower.KILO_WATT else ("kwh", USUAL_MOST_KWH)
    )
    if value > selector.most:
        return Slip(f"too_many_{name}", 1000)
    if value > min(USUAL_SHARE * selector.most, usual):
        return Slip(f"unusual_{name}", 1000)
    return None
