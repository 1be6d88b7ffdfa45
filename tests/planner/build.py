"""Small problems in the file format, with one-hour slots."""

from custom_components.slotwise.planner import Method, Problem, solve


def problem(prices, *loads, **site):
    slots = len(prices)
    series = {"export_price": 0, "pv_kw": 0, "base_load_kw": 0, "outdoor_c": 0}
    document = {"format": 1, "slot_minutes": 60, "band_penalty": 5, **series, **site}
    for key in series:
        if not isinstance(document[key], list):
            document[key] = [document[key]] * slots
    return document | {"import_price": list(prices), "loads": list(loads)}


def plan(prices, *loads, method="full", **site):
    return solve(Problem.from_json(problem(prices, *loads, **site)), Method(method))


def switched(slots, start=0, end=99, power_kw=1, name="pump", **more):
    windows = [{"start": start, "end": end, "slots": slots}]
    return {"id": name, "kind": "interruptible", "power_kw": power_kw, "windows": windows, **more}


def cycle(profile_kw, start=0, end=99, name="washer", **more):
    return {
        "id": name,
        "kind": "cycle",
        "profile_kw": profile_kw,
        "start": start,
        "end": end,
        **more,
    }


def car(min_kwh, max_kwh, levels_kw, efficiency=1, start=0, end=99, name="car", **more):
    limits = {"min_kwh": min_kwh, "max_kwh": max_kwh, "start": start, "end": end}
    return {
        "id": name,
        "kind": "ev",
        "levels_kw": levels_kw,
        "efficiency": efficiency,
        **limits,
        **more,
    }


def room(initial_c, modes, comfort, time_constant_h=10, comfort_price=0, name="room", **more):
    keys = ("start", "end", "min_c", "max_c", "target_c")
    return {
        "id": name,
        "kind": "thermal",
        "time_constant_h": time_constant_h,
        "initial_c": initial_c,
        "modes": [{"power_kw": power_kw, "lift_c": lift_c} for power_kw, lift_c in modes],
        "comfort": [dict(zip(keys, period, strict=False)) for period in comfort],
        "comfort_price": comfort_price,
        **more,
    }


def power(result, name):
    return result.loads[name].schedule.power_kw.tolist()


def shortfalls(result, name):
    return [
        (item.reason, round(item.amount, 3), item.unit)
        for item in result.loads[name].outcome.shortfalls
    ]


def battery(initial_kwh=0, final_kwh=0, max_kwh=4, power_kw=2, efficiency=1, **more):
    return {
        "id": "battery",
        "kind": "battery",
        "charge_kw": power_kw,
        "discharge_kw": power_kw,
        "efficiency": efficiency,
        "min_kwh": 0,
        "max_kwh": max_kwh,
        "initial_kwh": initial_kwh,
        "final_kwh": final_kwh,
        **more,
    }


def peak(price, free_kw, slots, size=1, minutes=60, first=0):
    intervals = [{"start": start, "end": start + size} for start in range(first, slots, size)]
    return {"price": price, "free_kw": free_kw, "interval_minutes": minutes, "intervals": intervals}
