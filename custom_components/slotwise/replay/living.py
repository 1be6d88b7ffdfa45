"""Live the past again: plan with what was known, and carry the plan out in the real hours."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Event

import numpy as np

from ..planner import Floats, Load, ModeBattery, Plan, Previous, Problem, Site, solve
from ..planner.site import typical_price
from ..runtime.problem_builder import BAND_PENALTY_KWH, BAND_PENALTY_PEAK_KW, without_lost_leaders
from .battery import BatteryPlayer, past_charges_kwh
from .bill import Bill, Flows
from .forecast import Forecasts
from .history import History
from .house import House
from .jobs import Car
from .pace import Pace
from .player import HORIZON_H, Player

# A peak that is higher than planned by this much leaves room that a new plan can use.
OVERRUN_KW = 0.1


def as_it_was(history: History, bill: Bill) -> Flows:
    """Return what the meters saw."""
    apart_kw = {
        load_id: np.nan_to_num(power_kw)
        for load_id, power_kw in history.loads_kw.items()
        if load_id in bill.prices.own_meters
    }
    main_kw = history.grid_kw - sum(apart_kw.values())
    return Flows(main_kw=main_kw, apart_kw=apart_kw, ahead_kwh=np.zeros(history.hours))


class Living:
    """One version of the past."""

    def __init__(self, history: History, house: House, bill: Bill, stop: Event) -> None:
        """Start from what the meters saw."""
        self._history = history
        self._house = house
        self._bill = bill
        self._stop = stop
        self.flows = as_it_was(history, bill)
        self._was_kw = self.flows.main_kw.copy()
        # The main meter's power without what is planned.
        self._rest_kw = self._was_kw
        self._pv_kw = np.nan_to_num(history.pv_kw)
        self._cars = {load.id for load in house.loads if isinstance(load, Car)}
        self._players: Sequence[Player] = ()
        self._battery: BatteryPlayer | None = None
        self.moved_kwh = dict.fromkeys((load.id for load in house.loads), 0.0)

    def live(
        self,
        stretch: range,
        battery: ModeBattery | None,
        *,
        replaces_battery: bool,
        on_plan: Callable[[int], None] | None,
    ) -> None:
        """Go through some hours. Without `on_plan`, nothing is planned and no load is moved."""
        history = self._history
        loads = self._house.loads if on_plan else ()
        self._players = [load.player(history, stretch) for load in loads]
        rest_kw = self._was_kw.copy()
        # The forecasts learn from a house without these loads, also before the stretch.
        known_kw = rest_kw.copy()
        for player in self._players:
            self.moved_kwh[player.id] += float(player.moved_kw.sum())
            if player.id in self.flows.apart_kw:
                self.flows.apart_kw[player.id][:] -= player.moved_kw
            else:
                rest_kw -= player.moved_kw
                known_kw[: stretch.start] -= player.past_kw[: stretch.start]
                known_kw -= player.moved_kw
        was_kw = np.nan_to_num(history.battery_kw) * replaces_battery
        self._rest_kw = rest_kw - was_kw
        first_kwh, last_kwh = 0.0, 0.0
        if (own := self._house.battery) is not None:
            first_kwh, last_kwh = past_charges_kwh(own, was_kw[stretch.start : stretch.stop])
        self._battery = BatteryPlayer(battery, first_kwh) if battery else None
        gained_kwh = first_kwh - last_kwh - (self._battery.soc_kwh if self._battery else 0)
        if on_plan:
            self._go_through(stretch, Forecasts(history, known_kw - was_kw), on_plan)
        else:
            for now in stretch:
                self._run(now, None, 0, np.inf)
        gained_kwh += self._battery.soc_kwh if self._battery else 0
        self.flows.ahead_kwh[stretch.stop - 1] += gained_kwh

    def _go_through(
        self, stretch: range, forecasts: Forecasts, on_plan: Callable[[int], None]
    ) -> None:
        pace = Pace(self._history, {hour for player in self._players for hour in player.arrivals})
        months = self._history.months
        plan: Plan | None = None
        for now in stretch:
            if pace.is_due(now):
                on_plan(now)
                site = self._site(now, min(HORIZON_H, stretch.stop - now), forecasts)
                problem = self._problem(now, site, _left_of(plan, pace.slot))
                plan = solve(problem, stop=self._stop)
                caps_kw = _caps_kw(site, plan)
                pace.planned(problem)
            cap_kw = float(caps_kw[pace.slot])
            self._run(now, plan, pace.slot, cap_kw)
            pace.passed(
                float(self._rest_kw[now] - site.unmanaged_kw[pace.slot]),
                overrun=bool(self.flows.main_kw[now] > cap_kw + OVERRUN_KW),
            )
            if now == stretch.stop - 1 or months[now + 1] != months[now]:
                self.flows.ahead_kwh[now] += sum(player.settle(now) for player in self._players)

    def _site(self, now: int, slots: int, forecasts: Forecasts) -> Site:
        pv_kw = forecasts.sun_kw(now, slots)
        house_kw = forecasts.house_kw(now, slots)
        priced = self._bill.outlook(now, self.flows.main_kw, house_kw - pv_kw)
        peak_price = sum(fee.price for fee in self._bill.prices.contract.peak_fees)
        return Site(
            slot_minutes=60,
            pv_kw=pv_kw,
            base_load_kw=house_kw,
            outdoor_c=np.zeros(slots),
            band_penalty=BAND_PENALTY_KWH * typical_price(priced["import_price"])
            + BAND_PENALTY_PEAK_KW * peak_price,
            import_limit_kw=self._house.import_limit_kw,
            export_limit_kw=self._house.export_limit_kw,
            **priced,
        )

    def _problem(self, now: int, site: Site, previous: Previous) -> Problem:
        needs: list[Load] = []
        for player in self._players:
            if (need := player.need(now, site)) is None:
                continue
            if (own := self._bill.prices.own_meters.get(need.id)) is not None:
                need = replace(need, import_price=tuple(own[now : now + site.slots].tolist()))
            needs.append(need)
        present = {need.id for need in needs}
        circuits = [
            replace(circuit, members=members)
            for circuit in self._house.circuits
            if (members := tuple(member for member in circuit.members if member in present))
        ]
        if self._battery:
            needs.append(self._battery.need(site))
        return Problem(site, without_lost_leaders(needs), previous, tuple(circuits))

    def _run(self, now: int, plan: Plan | None, slot: int, cap_kw: float) -> None:
        """Carry out one hour, under the limit and the peak that is paid for."""
        battery = self._battery
        plans = plan.loads if plan else {}
        pv_kw = float(self._pv_kw[now])
        main_kw = float(self._rest_kw[now])
        helps_kw = battery.most_given_kw(pv_kw) if battery else 0
        car_kw = 0.0
        for player in self._players:
            apart_kw = self.flows.apart_kw.get(player.id)
            room_kw = max(cap_kw + helps_kw - main_kw, 0) if apart_kw is None else np.inf
            power_kw = player.run(now, plans.get(player.id), slot, room_kw)
            if apart_kw is None:
                main_kw += power_kw
                car_kw += power_kw * (player.id in self._cars)
            else:
                apart_kw[now] += power_kw
        if battery:
            aim_kw = -main_kw
            if plan:
                own = plans[battery.battery.id]
                sunny = plan.main_kw[slot] < 0
                aim_kw = battery.aim_kw(own, slot, -main_kw, expected_sun=bool(sunny))
                if car_kw and battery.battery.avoids_cars:
                    aim_kw = max(aim_kw, 0)
            main_kw += battery.run(min(aim_kw, cap_kw - main_kw), pv_kw)
        if (limit_kw := self._house.export_limit_kw) is not None:
            main_kw = max(main_kw, min(-limit_kw, float(self._history.grid_kw[now])))
        self.flows.main_kw[now] = main_kw


def _left_of(plan: Plan | None, gone: int) -> Previous:
    """Return what is left of the last plan. Refining that is far quicker than a fresh start."""
    loads = plan.loads if plan else {}
    power_kw = {key: load.schedule.power_kw[gone:].tolist() for key, load in loads.items()}
    return Previous(power_kw, routine=True)


def _caps_kw(site: Site, plan: Plan) -> Floats:
    """Return the import that the guard would defend in each slot."""
    caps_kw = site.most_import_kw.copy()
    for peak, paid_kw in zip(site.peaks, site.peaks_paid_kw(plan.main_kw), strict=True):
        most_kw = peak.ceiling_kw(paid_kw)
        for item in peak.intervals:
            caps_kw[item.start] = min(caps_kw[item.start], most_kw / item.weight)
    return caps_kw
