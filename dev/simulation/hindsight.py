"""What the family house would have cost with perfect knowledge."""

from datetime import datetime, timedelta
from typing import Any

from homeassistant.util import dt as dt_util
import numpy as np

from custom_components.slotwise.planner import Method, Problem, solve

from .days import QUARTER, quarter_start
from .family_house import (
    BAND_C,
    CAR_HOURS,
    CAR_KW,
    CAR_KWH,
    CAR_PCT,
    COMFORT_HOURS,
    EXPORT_PRICE,
    FLOOR_C,
    IDEAL_C,
    LIMIT_KW,
    MACHINES,
    MODULATED,
    PUMP_HOURS,
    PUMP_KW,
    PUMP_WINDOW,
    ROOMS,
    STORED_COP,
    TANK_C,
    FamilyHouse,
)
from .heat_pumps import STANDBY_KW
from .rooms import heating_cop
from .tanks import KWH_PER_K, TIME_CONSTANT_H

EACH_WAY = 0.95
PART_LOADS = (0.15, 0.3, 0.45, 0.6, 0.8, 1.0)
HYGIENE_C = 60


class Hindsight:
    """An observer of a run, which then plans the same days as one problem.

    Each store of heat becomes one mass, with the gains and draws that it really had. Heat
    then reaches the air at once, so no controller could quite match the result.
    """

    def __init__(self, house: FamilyHouse) -> None:
        """Begin at the start of a quarter-hour."""
        self._house = house
        self._start = quarter_start(house.now)
        self._battery_kwh = house.battery.level_pct / 100 * house.battery.capacity_kwh
        # For each store and quarter-hour: its temperature, its air's, and the kWh drawn so far,
        # or given off by an inverter heat pump.
        self._seen: dict[str, list[tuple[float, float, float]]] = {}
        self._note(self._start)
        house.routines.append(self._note)

    def _note(self, now: datetime) -> None:
        if now >= self._start + len(self._seen.get("Tank", ())) * QUARTER:
            tank = self._house.tank
            self._seen.setdefault("Tank", []).append(
                (tank.temperature_c, tank.temperature_c, tank.energy_kwh)
            )
            for name, room in self._house.rooms.items():
                pump = self._house.inverter_pump if name == MODULATED else None
                kwh = pump.heat_kwh if pump else room.energy_kwh
                self._seen.setdefault(name, []).append((room.mass_c, room.temperature_c, kwh))

    def cost(self, worth: float, exact_seconds: float, reserve_kwh: float = 0) -> float:
        """Return the better of the planner's and the MILP's cost, with what is stored valued.

        A reserve in the tank is kept only as far as the watched house really had it.
        """
        problem = Problem.from_json(self._problem(worth, reserve_kwh))
        plans = [solve(problem), solve(problem, Method.EXACT, exact_seconds)]
        plan = min(plans, key=lambda plan: plan.objective)
        soc_kwh = plan.loads["Battery"].outcome.soc_kwh
        assert soc_kwh is not None
        stored_kwh = (soc_kwh[-1] - self._battery_kwh) * EACH_WAY
        for name, seen in self._seen.items():
            planned_c = plan.loads[name].outcome.temperature_c
            assert planned_c is not None
            room = self._house.rooms.get(name)
            stored_kwh += (planned_c[-1] - seen[0][0]) * (
                room.capacity_kwh_per_k / STORED_COP if room else KWH_PER_K
            )
        return float(plan.cost.sum() - worth * stored_kwh)

    def _problem(self, worth: float, reserve_kwh: float) -> dict[str, Any]:
        house = self._house
        starts = [self._start + index * QUARTER for index in range(len(self._seen["Tank"]) - 1)]
        quarters = [house.days(start) for start in starts]
        outdoor_c = np.array([quarter.outdoor_c for quarter in quarters])
        awake = [
            COMFORT_HOURS[0] <= dt_util.as_local(start + QUARTER).hour < COMFORT_HOURS[1]
            for start in starts
        ]
        loads = [self._battery(worth), *self._timed(starts)]
        lift_c = house.tank.rated_kw * TIME_CONSTANT_H / KWH_PER_K
        steady = np.ones(len(starts))
        tank = self._store("Tank", house.tank.rated_kw, TIME_CONSTANT_H, lift_c * steady, outdoor_c)
        least_c = np.array(self._seen["Tank"])[1:, 0].clip(
            TANK_C[0], TANK_C[0] + reserve_kwh / KWH_PER_K
        )
        tank_c = np.array(self._seen["Tank"])[1:, 0]
        if not house.idealised and tank_c.max() >= HYGIENE_C:
            least_c[tank_c.argmax()] = HYGIENE_C
        loads.append(tank | {"comfort": self._band("Tank", least_c, TANK_C[1])})
        loads += [self._room(name, outdoor_c, np.array(awake)) for name in house.rooms]
        standby_kw = STANDBY_KW if house.inverter_pump else 0
        return {
            "format": 1,
            "slot_minutes": 15,
            "band_penalty": 5,
            "import_limit_kw": LIMIT_KW,
            "import_price": [quarter.import_price for quarter in quarters],
            "export_price": [EXPORT_PRICE] * len(starts),
            "pv_kw": [house.pv_kw(start) for start in starts],
            "base_load_kw": [quarter.house_kw + standby_kw for quarter in quarters],
            "outdoor_c": outdoor_c.tolist(),
            "loads": loads,
        }

    def _room(self, name: str, outdoor_c: Any, awake: Any) -> dict[str, Any]:
        """Keep the band. Where comfort counts, be as warm as the ideal or the watched room."""
        house = self._house
        room = house.rooms[name]
        loss = room.fabric.loss_kw_per_k
        time_constant_h = room.capacity_kwh_per_k / loss
        if (pump := house.inverter_pump) is not None and name == MODULATED:
            lifts_c = np.full(len(outdoor_c), pump.heat_kw / loss)
            store = self._store(name, pump.heat_kw, time_constant_h, lifts_c, outdoor_c)
            store["modes"] = [
                {
                    "power_kw": 1,
                    "lift_c": load * pump.heat_kw / loss,
                    "power_factor": [pump.power_at(load, value) for value in outdoor_c],
                }
                for load in PART_LOADS
            ]
        else:
            power_kw = ROOMS[name][1]
            lifts_c = power_kw * np.array([heating_cop(value) for value in outdoor_c]) / loss
            store = self._store(name, power_kw, time_constant_h, lifts_c, outdoor_c)
        low_c = np.where(awake, BAND_C[0], FLOOR_C)
        if not house.idealised:
            mass_c, air_c, _ = np.array(self._seen[name]).T
            watched_c = mass_c[1:] + np.mean(air_c - mass_c)
            low_c = np.where(awake, np.minimum(watched_c, IDEAL_C), FLOOR_C)
        return store | {"comfort": self._band(name, low_c, BAND_C[1])}

    def _store(
        self, name: str, power_kw: float, time_constant_h: float, lifts_c: Any, outdoor_c: Any
    ) -> dict[str, Any]:
        mass_c, _, drawn_kwh = np.array(self._seen[name]).T
        inertia = np.exp(-0.25 / time_constant_h)
        duty = np.diff(drawn_kwh) * 4 / power_kw
        modelled_c = inertia * mass_c[:-1] + (1 - inertia) * (outdoor_c + duty * lifts_c)
        return {
            "id": name,
            "kind": "thermal",
            "time_constant_h": time_constant_h,
            "initial_c": float(mass_c[0]),
            "comfort_price": 0,
            "modes": [
                {
                    "power_kw": power_kw,
                    "lift_c": float(lifts_c[0]),
                    "lift_factor": (lifts_c / lifts_c[0]).tolist(),
                }
            ],
            "draw_c": (modelled_c - mass_c[1:]).tolist(),
        }

    def _band(self, name: str, low_c: Any, high_c: float) -> list[dict[str, Any]]:
        """Move the band by what the air was warmer than the mass. The sun may pass its top."""
        mass_c, air_c, _ = np.array(self._seen[name]).T
        offset_k = float(np.mean(air_c - mass_c))
        return [
            {
                "start": slot,
                "end": slot + 1,
                "min_c": low - offset_k,
                "max_c": max(high_c - offset_k, seen_c),
            }
            for slot, (low, seen_c) in enumerate(
                zip(low_c.tolist(), mass_c[1:].tolist(), strict=True)
            )
        ]

    def _battery(self, worth: float) -> dict[str, Any]:
        battery = self._house.battery
        least_kwh = battery.capacity_kwh * battery.reserve_pct / 100
        return {
            "id": "Battery",
            "kind": "battery",
            "charge_kw": 5,
            "discharge_kw": 5,
            "efficiency": 0.9**0.5,
            "min_kwh": min(least_kwh, self._battery_kwh),
            "max_kwh": max(battery.capacity_kwh, self._battery_kwh),
            "initial_kwh": self._battery_kwh,
            "final_kwh": 0,
            "final_price": max(worth, 0) * EACH_WAY,
            "modes": ["self_use", "hold", "charge"],
            "adjustable": ["charge"],
            "spare_cars": not self._house.idealised,
        }

    def _timed(self, starts: list[datetime]) -> list[dict[str, Any]]:
        def windows(opens_h: int, closes_h: int) -> list[dict[str, int]]:
            found = []
            for slot, start in enumerate(starts):
                if ((local := dt_util.as_local(start)).hour, local.minute) == (opens_h, 0):
                    closes = local.replace(hour=closes_h) + timedelta(days=closes_h <= opens_h)
                    found.append(
                        {"start": slot, "end": slot + (dt_util.as_utc(closes) - start) // QUARTER}
                    )
            return found

        pump = [window | {"slots": 4 * PUMP_HOURS} for window in windows(*PUMP_WINDOW)]
        loads: list[dict[str, Any]] = [
            {"id": "Pump", "kind": "interruptible", "power_kw": PUMP_KW, "windows": pump}
        ]
        car = {
            "kind": "ev",
            "levels_kw": [CAR_KW * amps / 16 for amps in range(6, 17)],
            "efficiency": self._house.car.efficiency,
        }
        for day, window in enumerate(windows(*CAR_HOURS)):
            local = dt_util.as_local(starts[window["start"]])
            if (home := self._house.homecoming(local.date())) is None:
                continue
            window["start"] += 4 * (home.at.hour - CAR_HOURS[0]) + home.at.minute // 15
            kwh = (CAR_PCT[1] - home.level_pct) / 100 * CAR_KWH
            loads.append({"id": f"Car {day}", "min_kwh": kwh, "max_kwh": kwh + 1, **car, **window})
        for name, (loaded_h, due_h, phases) in MACHINES.items():
            profile_kw = [kw for minutes, kw in phases for _ in range(int(minutes // 15))]
            for day, window in enumerate(windows(loaded_h, due_h)):
                after = f"Washer {day}" if name == "Dryer" else None
                loads.append(
                    {
                        "id": f"{name} {day}",
                        "kind": "cycle",
                        "profile_kw": profile_kw,
                        "after": after,
                        **window,
                    }
                )
        return loads
