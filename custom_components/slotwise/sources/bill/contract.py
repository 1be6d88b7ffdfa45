"""All parts of a site's bill, from its own form and from the rules that were added to it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from homeassistant.config_entries import ConfigSubentry

from ...const import CONF_PEAK_PRICE, LOGGER, TARIFF
from ...helpers.serialize import decode
from .model import Netting, OwnMeter, Part, PeakFee, Term
from .recipes import RECIPES, weights
from .rules import RuleSettings
from .when import When


@dataclass(frozen=True, kw_only=True)
class Contract:
    """The parts by their sort. Of terms that replace a price, the later wins."""

    terms: tuple[Term, ...] = ()
    peak_fees: tuple[PeakFee, ...] = ()
    own_meters: tuple[OwnMeter, ...] = ()
    netting_minutes: int | None = None
    # How each entity with prices is read.
    sources: tuple[Mapping[str, Any], ...] = ()

    @classmethod
    def of(cls, config: Mapping[str, Any], subentries: Iterable[ConfigSubentry]) -> Self:
        """Read the rules; one that is damaged does not stop the others."""
        parts: list[Part] = [*_own_peak_fee(config)]
        sources: list[Mapping[str, Any]] = []
        for subentry in subentries:
            if subentry.subentry_type != TARIFF:
                continue
            try:
                rule = decode(RuleSettings, subentry.data)
                parts += [_named(part, subentry) for part in RECIPES[rule.recipe](rule)]
            except AssertionError, KeyError, ValueError:
                LOGGER.error("The settings of %r cannot be used; reconfigure it", subentry.title)
            else:
                sources += rule.sources
        minutes = [part.minutes for part in parts if isinstance(part, Netting)]
        return cls(
            terms=tuple(part for part in parts if isinstance(part, Term)),
            peak_fees=tuple(part for part in parts if isinstance(part, PeakFee)),
            own_meters=tuple(part for part in parts if isinstance(part, OwnMeter)),
            netting_minutes=max(minutes, default=None),
            sources=tuple(sources),
        )

    @property
    def all_terms(self) -> list[Term]:
        """The site's terms, and those of its other meters."""
        return [*self.terms, *(term for meter in self.own_meters for term in meter.terms)]

    @property
    def loads_apart(self) -> set[str]:
        """The loads that are on meters of their own."""
        return {load_id for meter in self.own_meters for load_id in meter.members}

    @property
    def whens(self) -> Iterator[When]:
        """Every condition in it."""
        yield from (term.when for term in self.all_terms)
        for fee in self.peak_fees:
            yield from (fee.when, *(when for when, _ in fee.weights))


def _named(part: Part, subentry: ConfigSubentry) -> Part:
    if isinstance(part, Term):
        return replace(part, rule_id=subentry.subentry_id, name=subentry.title)
    return replace(part, rule_id=subentry.subentry_id) if isinstance(part, PeakFee) else part


def _own_peak_fee(config: Mapping[str, Any]) -> Iterator[PeakFee]:
    if CONF_PEAK_PRICE in config:
        yield PeakFee(
            price=config[CONF_PEAK_PRICE],
            minutes=int(config["peak_minutes"]),
            count=int(config["peak_days"]),
            free_kw=config.get("peak_free_kw", 0),
            weights=weights(config.get("peak_periods", ())),
            peak_entity=config.get("peak_entity"),
        )
