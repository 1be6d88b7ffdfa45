"""Tell which of several cars is at a charger, from sensors that lag and go stale."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from ...helpers.timeline import HOUR, MINUTE

# A car's cloud may report this much later than the charger does, or sooner.
SENSOR_LAG = 11 * MINUTE
# After this long, only a car's own denial takes a visit away from it.
SETTLED_AFTER = HOUR


@dataclass(frozen=True, kw_only=True)
class Visit:
    """What is known of the cable of a shared charger. This record is a stored format."""

    cable: bool = False
    plugged_at: datetime | None = None
    pulled_at: datetime | None = None
    # The car that has the charger is the one at it, and a person has said so.
    known: bool = False
    chosen: bool = False
    # The car itself has said so during this visit. Otherwise it is only the best guess.
    confirmed: bool = False

    def with_cable(self, cable: bool | None, now: datetime, *, keeps_choice: bool) -> Visit:
        """Follow the cable. With `keeps_choice`, one made beforehand is for the car that comes."""
        if cable is None or cable == self.cable:
            return self
        if not cable:
            return Visit(pulled_at=now)
        chosen = self.chosen and keeps_choice
        return replace(self, cable=True, plugged_at=now, known=chosen, chosen=chosen)

    @property
    def waits_until(self) -> datetime | None:
        """Until when the cars' sensors get to speak, if nobody knows yet which car it is."""
        if self.known or not self.cable or self.plugged_at is None:
            return None
        return self.plugged_at + SENSOR_LAG


@dataclass(frozen=True, kw_only=True)
class Sign:
    """What one car's own sensors say."""

    car_id: str
    guest: bool
    away: bool
    has_sensor: bool
    plugged: bool | None
    since: datetime | None


def identify(
    signs: Sequence[Sign], last: Sign, visit: Visit, now: datetime, *, cable_is_seen: bool
) -> Sign | None:
    """Return the car at the cable, if that can be told. `last` is the one that has the charger."""
    if visit.chosen:
        return last
    if not visit.cable:
        return None
    # The last car comes first, so that it wins every tie.
    at_home = sorted((sign for sign in signs if not sign.away), key=lambda sign: sign is not last)
    fresh = [sign for sign in at_home if is_fresh(sign, visit)]
    if (
        visit.known
        and visit.confirmed
        and _stays(last, fresh, visit, now, cable_is_seen=cable_is_seen)
    ):
        return last
    if fresh:
        came_at = visit.plugged_at or now
        return min(fresh, key=lambda sign: abs((sign.since or now) - came_at))
    waiting = visit.waits_until is not None and now < visit.waits_until
    if waiting and any(sign.has_sensor for sign in signs):
        return None
    return min(at_home, key=_doubt, default=None)


def is_fresh(sign: Sign, visit: Visit) -> bool:
    """Tell whether a car says that it is plugged in, and has not just said so all along."""
    if not sign.plugged or sign.since is None:
        return False
    earliest = (visit.pulled_at, visit.plugged_at and visit.plugged_at - SENSOR_LAG)
    return all(moment is None or sign.since >= moment for moment in earliest)


def _stays(
    last: Sign, fresh: Sequence[Sign], visit: Visit, now: datetime, *, cable_is_seen: bool
) -> bool:
    """Tell whether the car that was found keeps the visit. Another may be at another socket."""
    if last.away:
        return False
    if last.plugged is False:
        return cable_is_seen and not fresh
    sensor_is_away = last.has_sensor and last.plugged is None
    settled = visit.plugged_at is None or now - visit.plugged_at >= SETTLED_AFTER
    return last in fresh or sensor_is_away or settled


def _doubt(sign: Sign) -> int:
    """Rank a stale yes before silence, that before the guest, and the guest before a no."""
    return 2 if sign.guest else {True: 0, None: 1, False: 3}[sign.plugged]
