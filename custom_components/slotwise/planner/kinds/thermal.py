"""A room or a tank that is heated or cooled to stay inside a band (eqs. 19-24)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self
from weakref import WeakKeyDictionary

import numpy as np

from ..algorithms.cumulative_rounding import cumulative_round
from ..algorithms.thermal_dp import best_levels, best_runs
from ..algorithms.thermal_dynamics import Hinge, RoomModel
from ..algorithms.unavoidable import excuse_unavoidable
from ..fields import Fields
from ..load import LevelledLoad, Outcome, ReadShares, Schedule, Shortfall
from ..site import Floats, Ints, Site, block_means

if TYPE_CHECKING:
    from ..solver.lp import Model, Variable
    from ..solver.partial_plan import PartialPlan

# No thermostat or person notices less, so it is priced but not reported.
NOTICEABLE_C = 0.3
FACTORS = ("lift_factor", "power_factor")


@dataclass(frozen=True)
class Mode:
    """A way to run that holds a room `lift_c` above its surroundings in the end; negative cools."""

    power_kw: float
    lift_c: float
    # For a heat pump: by how much the weather scales them in each slot.
    lift_factor: tuple[float, ...] = ()
    power_factor: tuple[float, ...] = ()


@dataclass(frozen=True)
class Comfort:
    """A band for the temperature at the end of each of these slots."""

    start: int
    end: int
    min_c: float
    max_c: float
    target_c: float | None = None
    # Money per kelvin-hour away from that, in place of the load's own `comfort_price`.
    price: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Thermal(LevelledLoad):
    """A room or a tank.

    `comfort_price` is money per kelvin-hour away from the ideal temperature.
    """

    kind = "thermal"
    rank = 3
    open_end = True

    time_constant_h: float
    initial_c: float
    modes: tuple[Mode, ...]
    comfort: tuple[Comfort, ...]
    comfort_price: float
    floor_c: float | None = None
    ceiling_c: float | None = None
    # For a tank: what surrounds it in place of the weather, and the kelvin drawn in each slot.
    ambient_c: float | None = None
    draw_c: tuple[float, ...] = ()
    # Its own thermostat lets no run start above this. One that is `running` may go on.
    restart_c: float | None = None
    running: bool | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        modes = tuple(
            Mode(
                item.number("power_kw", 0),
                item.number("lift_c"),
                *(item.series(key, slots, low=0) if key in item else () for key in FACTORS),
            )
            for item in data.objects("modes")
        )
        if not modes:
            raise data.error("modes", "is empty")
        return cls(
            id=data.text("id"),
            time_constant_h=data.number("time_constant_h", 0.01),
            initial_c=data.number("initial_c"),
            modes=modes,
            comfort=tuple(
                Comfort(
                    *item.span(slots),
                    item.number("min_c"),
                    item.number("max_c", item.number("min_c")),
                    item.optional("target_c", item.number),
                    item.optional("price", item.number, low=0),
                )
                for item in data.objects("comfort")
            ),
            comfort_price=data.number("comfort_price", 0),
            floor_c=data.optional("floor_c", data.number),
            ceiling_c=data.optional("ceiling_c", data.number),
            ambient_c=data.optional("ambient_c", data.number),
            draw_c=data.series("draw_c", slots) if "draw_c" in data else (),
            restart_c=data.optional("restart_c", data.number),
            running=data.optional("running", data.flag),
            **cls.read_switching(data, len(modes)),
        )

    @cached_property
    def draws_kw(self) -> Floats:
        """Off, then each mode."""
        return np.array([0, *(mode.power_kw for mode in self.modes)], dtype=np.float64)

    @cached_property
    def _weather_kw(self) -> Floats | None:
        slots = max(len(mode.power_factor) for mode in self.modes)
        return (
            _table([(mode.power_kw, mode.power_factor) for mode in self.modes], slots)
            if slots
            else None
        )

    def table_kw(self, slots: int) -> Floats:
        """Let a heat pump's power follow the weather."""
        return super().table_kw(slots) if self._weather_kw is None else self._weather_kw

    @cached_property
    def _rooms(self) -> WeakKeyDictionary[Site, RoomModel]:
        return WeakKeyDictionary()

    def room(self, site: Site) -> RoomModel:
        """Return the load as arrays over this site's slots."""
        if site not in self._rooms:
            inertia = np.exp(-site.hours / self.time_constant_h)
            lifts_c = _table([(mode.lift_c, mode.lift_factor) for mode in self.modes], site.slots)
            ambient_c = site.outdoor_c if self.ambient_c is None else self.ambient_c
            band, ideal = self._hinges(site)
            room = RoomModel(
                initial_c=self.initial_c,
                inertia=inertia,
                push_c=(1 - inertia) * (ambient_c + lifts_c) - np.array(self.draw_c or 0),
                band=band,
                ideal=ideal,
            )
            self._rooms[site] = excuse_unavoidable(room, site.band_penalty * site.hours)
        return self._rooms[site]

    def _hinges(self, site: Site) -> tuple[tuple[Hinge, ...], tuple[Hinge, ...]]:
        band: list[Hinge] = []
        ideal: list[Hinge] = []

        def add(hinges: list[Hinge], side: int, slots: slice, limit_c: float, price: float) -> None:
            # Periods share a hinge unless they overlap.
            hinge = next((h for h in hinges if h.side == side and not h.price[slots].any()), None)
            if hinge is None:
                hinge = Hinge(side, np.zeros(site.slots), np.zeros(site.slots))
                hinges.append(hinge)
            hinge.limit_c[slots] = limit_c
            hinge.price[slots] = price * site.hours[slots]

        for period in self.comfort:
            slots = slice(period.start, period.end)
            for side, edge_c in ((-1, period.min_c), (1, period.max_c)):
                add(band, side, slots, edge_c, site.band_penalty)
                if period.target_c is not None:
                    price = self.comfort_price if period.price is None else period.price
                    add(ideal, side, slots, period.target_c, price)
        for side, limit_c in ((-1, self.floor_c), (1, self.ceiling_c)):
            if limit_c is not None:
                add(band, side, slice(None), limit_c, site.shortfall_penalty)
        return tuple(band), tuple(ideal)

    def formulate(self, model: Model) -> ReadShares:
        """Add the temperature's recurrence (eq. 19)."""
        site = model.site
        room = self.room(model.site)
        chosen, read = self.add_levels(model)
        held = self.held_levels(site)
        before_c = self.initial_c
        before = list[tuple["Variable", float]]()
        for slot, (inertia, push_c) in enumerate(
            zip(room.inertia.tolist(), room.push_c.T.tolist(), strict=True)
        ):
            after_c, after = _add_temperature(model, room, slot)
            heating = [
                (x, push_c[0] - push)
                for x, push in zip(chosen.get(slot, ()), push_c[1:], strict=False)
            ]
            carried = [(x, -inertia * sign) for x, sign in before]
            model.equal(
                [*after, *carried, *heating], push_c[held[slot]] + inertia * before_c - after_c
            )
            before_c = after_c
            before = after
        return read

    def coarsened(self, factor: int, site: Site) -> Self:
        """Join slots; a slot's draw adds up."""
        return replace(
            self,
            comfort=tuple(
                replace(period, start=period.start // factor, end=period.end // factor)
                for period in self.comfort
            ),
            draw_c=tuple(block_means(self.draw_c, factor) * factor) if self.draw_c else (),
            modes=tuple(
                Mode(
                    mode.power_kw,
                    mode.lift_c,
                    *(
                        tuple(block_means(f, factor)) if f else ()
                        for f in (mode.lift_factor, mode.power_factor)
                    ),
                )
                for mode in self.modes
            ),
            **self.coarse_switching(factor),
        )

    def resume(self, partial: PartialPlan) -> Schedule | None:
        """Keep the last plan's modes."""
        levels = self.previous_levels(partial)
        return None if levels is None else self._lasting(levels, partial)

    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Follow the relaxed temperature by CR."""
        room = self.room(partial.site)
        relaxed_c = room.follow((shares * room.push_c).sum(axis=0))
        allowed = np.isfinite(self.level_costs(partial))
        return self._lasting(cumulative_round(room, relaxed_c, allowed), partial)

    def _lasting(self, levels: Ints, partial: PartialPlan) -> Schedule:
        """Keep these levels, unless they switch too soon; only the search knows that rule."""
        broken = self.runs.broken_by(levels, len(self.held), open_end=True)
        if broken or self._false_starts(levels, partial.site):
            return self.respond(partial)
        return self.schedule(levels)

    def _false_starts(self, levels: Ints, site: Site) -> int:
        """Count the runs that would begin too warm for its own thermostat."""
        if self.restart_c is None:
            return 0
        starts = np.diff((levels > 0).astype(int), prepend=bool(self.running)) > 0
        before_c = np.append(self.initial_c, self.room(site).trace(levels)[:-1])
        return int((starts & (before_c > self.restart_c + 1e-6))[len(self.held) :].sum())

    def respond(self, partial: PartialPlan) -> Schedule:
        """Search over temperatures."""
        room = self.room(partial.site)
        costs = self.level_costs(partial)
        if not self.runs.binding and self.restart_c is None:
            return self.schedule(best_levels(room, costs))
        levels = best_runs(
            room,
            costs,
            self.runs,
            self.held[: partial.site.slots],
            restart_c=np.inf if self.restart_c is None else self.restart_c,
            running=bool(self.running),
        )
        return self.schedule(levels)

    def assess(self, schedule: Schedule, site: Site) -> Outcome:
        """Price the temperatures, and name the kelvin-hours outside the band."""
        room = self.room(site)
        trace = room.trace(schedule.levels)
        shortfalls = []
        for reason, beyond_c in (
            ("too_cold", room.low_c - trace),
            ("too_warm", trace - room.high_c),
        ):
            if beyond_c.max() > NOTICEABLE_C:
                kelvin_hours = float(np.maximum(beyond_c, 0) @ site.hours)
                first = int((beyond_c > NOTICEABLE_C).argmax())
                shortfalls.append(Shortfall(reason, kelvin_hours, "Kh", first + 1))
        # The relaxation knows nothing of this rule, so the search is given a reason to mend it.
        refused = self._false_starts(schedule.levels, site) * site.shortfall_penalty
        return Outcome(
            discomfort=float(sum(hinge.cost(trace).sum() for hinge in room.ideal)),
            penalty=float(sum(hinge.cost(trace).sum() for hinge in room.band)) + refused,
            shortfalls=tuple(shortfalls),
            temperature_c=trace,
        )


def _add_temperature(
    model: Model, room: RoomModel, slot: int
) -> tuple[float, list[tuple[Variable, float]]]:
    """Write a slot's temperature as a constant plus priced stretches between its hinges.

    The cost is convex, so the stretches fill in order. This gives the absolute values of
    eq. 30 and the soft band of eq. 20 without a constraint of their own.
    """
    hinges = sorted(
        (float(hinge.limit_c[slot]), float(hinge.price[slot]), hinge.side)
        for hinge in room.band + room.ideal
        if hinge.price[slot]
    )
    if not hinges:
        return 0.0, [(model.variable(None, None), 1.0)]
    lowest_c = hinges[0][0]
    slope = -sum(price for _, price, side in hinges if side < 0)
    model.charge(sum(price * (limit_c - lowest_c) for limit_c, price, side in hinges if side < 0))
    terms = [(model.variable(0, None, cost=-slope), -1.0)]
    for (limit_c, price, _), next_c in zip(
        hinges, [*(item[0] for item in hinges[1:]), None], strict=True
    ):
        slope += price
        if next_c != limit_c:
            terms.append(
                (model.variable(0, None if next_c is None else next_c - limit_c, cost=slope), 1.0)
            )
    return lowest_c, terms


def _table(rows: list[tuple[float, tuple[float, ...]]], slots: int) -> Floats:
    """Return a row for off, and one for each value times its factors."""
    return np.array(
        [value * np.broadcast_to(factors or 1, slots) for value, factors in ((0.0, ()), *rows)]
    )
