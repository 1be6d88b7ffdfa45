"""Several cars on one charger. One of them has the charger at a time, and only it sends."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util

from ...devices.on_off import read_match
from ..controller import Controller
from .charger import Charger
from .identify import Sign, Visit, identify, is_fresh
from .progress import EvProgress
from .settings import EvSettings, charger_of
from .trips import AT_HOME

type Car = Controller[EvSettings, EvProgress]


class Sharing:
    """One car's part in a charger. Whichever car looks first decides for all of them.

    The charger stays with the last car while none is plugged in, and the visit is stored with it.
    """

    def __init__(self, car: Car, charger: Charger, subentry: ConfigSubentry) -> None:
        """Take the car and its own view of the charger."""
        self.car = car
        self._charger = charger
        self._subentry_id = subentry.subentry_id
        self._key = charger_of(subentry.data)

    @property
    def others(self) -> list[Sharing]:
        """The other cars on the charger. A preview has none, so that it changes nothing."""
        car = self.car
        if self._key is None or not (car.retired or car.home.controller(car.id) is car):
            return []
        found = (sharing_of(load) for load in car.home.controllers if not load.retired)
        return [item for item in found if item and item._key == self._key and not self._is(item)]

    def _is(self, other: Sharing) -> bool:
        """Tell whether another is this car, or its successor after an edit."""
        return other._subentry_id == self._subentry_id or other.car.name == self.car.name

    @property
    def cars(self) -> list[Sharing]:
        """All cars on the charger, by name."""
        return sorted([self, *self.others], key=lambda item: item.car.name)

    @property
    def _keeper(self) -> Sharing:
        """The car that has the charger. A car that is new claims it too, and gives way."""

        def rank(item: Sharing) -> tuple[bool, ...]:
            progress = item.car.progress
            return not progress.keeps_charger, progress.visit is None, not progress.driven

        return min(self.cars, key=rank)

    @property
    def _visit(self) -> Visit:
        progress = self._keeper.car.progress
        plugged = progress.plugged
        return progress.visit or Visit(cable=plugged, known=plugged, confirmed=plugged)

    @property
    def present(self) -> Car | None:
        """The car at the charger, if that is known."""
        visit = self._visit
        there = visit.cable or (visit.chosen and not self._cable_sensors)
        return self._keeper.car if visit.known and there else None

    @property
    def chosen(self) -> Car | None:
        """The car that a person has named."""
        return self._keeper.car if self._visit.chosen else None

    @property
    def waits_until(self) -> datetime | None:
        """Until when the cars' sensors get to speak, while that is going on."""
        until = self._visit.waits_until if self.others else None
        return until if until is not None and dt_util.utcnow() < until else None

    @property
    def is_vacant(self) -> bool:
        """Whether this car has the charger, and no other car is at it."""
        return self.car.progress.keeps_charger and not (self.others and self._visit.cable)

    @property
    def _own_sensor(self) -> tuple[str, Sequence[str]] | None:
        """The sensor that speaks for this car alone, and its values for plugged in."""
        settings = self.car.settings
        if settings.car_plug_entity is not None:
            return settings.car_plug_entity, settings.car_plugged_states
        named_by_others = {other.car.settings.plug_entity for other in self.others}
        if settings.guest or settings.plug_entity in named_by_others or not settings.plug_entity:
            return None
        return settings.plug_entity, settings.plugged_states

    @property
    def _cable_sensors(self) -> list[tuple[str, Sequence[str]]]:
        """The plug sensors that are the charger's."""
        return [
            sensor
            for item in self.cars
            if (entity_id := item.car.settings.plug_entity)
            and (sensor := (entity_id, item.car.settings.plugged_states)) != item._own_sensor
        ]

    def _sign(self) -> Sign:
        car = self.car
        sensor = self._own_sensor
        state = car.hass.states.get(sensor[0]) if sensor else None
        return Sign(
            car_id=car.id,
            guest=car.settings.guest,
            away=read_match(car.hass, car.settings.home_entity, AT_HOME) is False,
            has_sensor=sensor is not None,
            plugged=read_match(car.hass, *sensor) if sensor else None,
            since=state.last_changed if state else None,
        )

    def _cable(self, signs: Sequence[Sign]) -> bool | None:
        """Read the charger's plug sensor, or else take the word of the cars that are at home."""
        readings = [read_match(self.car.hass, *sensor) for sensor in self._cable_sensors]
        if not readings:
            own = (sign for sign in signs if not (sign.away or sign.guest))
            readings = [sign.plugged if sign.has_sensor else True for sign in own]
        return True if any(readings) else None if None in readings else False

    def observe(self, now: datetime) -> None:
        """Follow the cable, and give the charger to the car that is at it."""
        progress = self.car.progress
        others = self.others
        if self.car.retired:
            if others and progress.keeps_charger:
                self._leave(others[0]._keeper)
            return
        if not others:
            progress.keeps_charger = True
            progress.visit = None
            return
        cars = {item.car.id: item for item in self.cars}
        signs = {car_id: item._sign() for car_id, item in cars.items()}
        all_signs = [*signs.values()]
        keeper = self._keeper
        seen = bool(self._cable_sensors)
        visit = self._visit.with_cable(self._cable(all_signs), now, keeps_choice=seen)
        found = identify(all_signs, signs[keeper.car.id], visit, now, cable_is_seen=seen)
        if found is None:
            self._give(keeper, replace(visit, known=False, confirmed=False))
            return
        stays = visit.confirmed and found.car_id == keeper.car.id
        visit = replace(visit, known=True, confirmed=stays or is_fresh(found, visit))
        self._give(cars[found.car_id], visit)

    def claim(self) -> None:
        """Take a person's wish to charge this car as the answer, while nobody has given one."""
        visit = self._visit
        if self.others and visit.cable and not (visit.confirmed or visit.chosen):
            self.choose(self.car.name)

    def choose(self, name: str | None) -> None:
        """Take a person's word for which car it is until the cable is pulled, or drop it."""
        named = next((item for item in self.cars if item.car.name == name), None)
        visit = replace(self._visit, known=named is not None, chosen=named is not None)
        self._give(named or self._keeper, visit)

    def _give(self, keeper: Sharing, visit: Visit) -> None:
        before = self._keeper
        changed = keeper is not before or visit != before.car.progress.visit
        if keeper is not before:
            keeper._take_over(before)
        for item in self.cars:
            progress = item.car.progress
            if changed or progress.keeps_charger != (item is keeper):
                self.car.home.look_again(item.car)
            progress.keeps_charger = item is keeper
            progress.visit = visit if item is keeper else None

    def _take_over(self, before: Sharing) -> None:
        """Carry on from another car. One that Slotwise does not control gets it handed back."""
        self.car.progress.driven = before.car.progress.driven
        self._charger.take_over(before._charger)

    def _leave(self, heir: Sharing) -> None:
        """Pass the charger on, since this car has been removed."""
        heir._take_over(self)
        self.car.progress.keeps_charger = False
        self.car.home.look_again(heir.car)


def sharing_of(load: Controller) -> Sharing | None:
    """Return a load's part in a charger, if it is a car that Slotwise schedules."""
    sharing: Sharing | None = getattr(load, "sharing", None)
    return sharing
