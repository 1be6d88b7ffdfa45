"""Put a simulated device into the house, and add it to Slotwise through its form."""

from dataclasses import replace

from dev.simulation.appliances import Car, Machine, SwitchedLoad
from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.days import made_up
from dev.simulation.feeds import Weather
from dev.simulation.rooms import Room, Thermostat
from dev.simulation.tanks import Tank, TankEntity

DISHWASHER = [(15, 2), (60, 0.1), (15, 2)]


async def pump(home, minutes=120, start="22:00", end="07:00", name="Pump", power_kw=1, **more):
    device = SwitchedLoad(home.house, f"{name} relay", power_kw)
    answers = {"control_entity": device.switch.entity_id, "run_time": {"minutes": minutes}, **more}
    device.id = await home.add(
        "interruptible", name, power_kw=power_kw, start=start, end=end, **answers
    )
    return device


async def machine(
    home, name="Dishwasher", phases=DISHWASHER, ready_by="07:00", advanced=None, real=None, **more
):
    device = Machine(home.house, f"{name} plug", real or phases)
    answers = {
        "control_entity": device.switch.entity_id,
        "duration": {"minutes": sum(minutes for minutes, _ in phases)},
        "advanced": {
            "phases": [{"minutes": m, "power_kw": kw} for m, kw in phases],
            **(advanced or {}),
        },
    }
    device.id = await home.add("cycle", name, ready_by=ready_by, **answers | more)
    return device


async def car(home, level_pct=40, name="Car", current=False, meter=False, advanced=None, **more):
    """Add an 11 kW car of 55 kWh without losses, so that 20% take an hour."""
    device = Car(home.house, name, power_kw=11, capacity_kwh=55, level_pct=level_pct, efficiency=1)
    advanced = {"losses_pct": 0, **(advanced or {})}
    if current:
        advanced["current_entity"] = device.current.entity_id
    if meter:
        advanced["power_entity"] = device.meter.entity_id
    answers = {
        "control_entity": device.switch.entity_id,
        "plug_entity": device.plug.entity_id,
        "level_entity": device.level.entity_id,
        "capacity_kwh": 55,
        "advanced": advanced,
    }
    answers = {key: value for key, value in (answers | more).items() if value is not None}
    device.id = await home.add("ev", name, **answers)
    return device


async def site_with_weather(home, outdoor_c, *prices, answers=None, **advanced):
    home.house.days = lambda moment: replace(made_up(moment), outdoor_c=outdoor_c, house_kw=0)
    Weather(home.house, "Home")
    await home.site(
        *prices, answers={"outdoor_entity": "weather.home", **(answers or {})}, **advanced
    )


async def room(
    home,
    start_c=20,
    modes=("heat", "off"),
    unit="heater",
    advanced=None,
    device=None,
    prepare=None,
    **more,
):
    """Add a room with one 2 kW unit that warms by 2 K/h; at 0 °C outside it cools by 1 K/h."""
    simulated = Room(home.house, "Study", time_constant_h=20, lift_c_per_kw=20, start_c=start_c)
    advanced = {"cooling_c_per_h": 1, "warming_c_per_h": 2, **(advanced or {})}
    if device == "relay":
        simulated.unit = simulated.add_relay("Study heater", 2).switch
        advanced["temperature_entity"] = simulated.sensor.entity_id
    else:
        simulated.unit = (device or Thermostat)(simulated, "Study thermostat", 2, modes)
    if prepare:
        prepare(simulated.unit)
    simulated.seen_c = {}
    home.house.routines.append(
        lambda now: simulated.seen_c.update({now.replace(microsecond=0): simulated.temperature_c})
    )
    answers = {"devices": [simulated.unit.entity_id], "advanced": advanced, **more}
    simulated.id = await home.add("room", "Study", {"type": unit, "power_kw": 2}, **answers)
    return simulated


def span_c(simulated, start, end):
    """Return the lowest and highest temperature between two moments."""
    seen = [value for moment, value in simulated.seen_c.items() if start <= moment <= end]
    return min(seen), max(seen)


async def tank(home, start_c=52, features=None, effect=1, power_kw=3, **more):
    device = Tank(home.house, "Tank", start_c, power_kw, effect)
    answers = {
        "control_entity": device.switch.entity_id,
        "temperature_entity": device.sensor.entity_id,
    }
    if features is not None:
        device.entity = TankEntity(device, "Tank", features)
        answers = {"control_entity": device.entity.entity_id}
    device.seen_c = {}
    home.house.routines.append(
        lambda now: device.seen_c.update({now.replace(microsecond=0): device.temperature_c})
    )
    device.id = await home.add("water_heater", "Tank", power_kw=power_kw, **answers, **more)
    return device


async def battery(
    home, level_pct=50, modes=("hold", "charge"), control=None, device=None, metered=True, **more
):
    """Add a battery of 10 kWh and 5 kW, with these modes mapped onto its select."""
    device = device or HomeBattery(home.house, "Inverter", level_pct)
    mapped = {f"{mode}_value": OPTIONS[mode] for mode in ("self_use", *modes)}
    mapped |= {
        "control_entity": device.mode.entity_id,
        "charge_power_entity": device.charge_limit.entity_id,
    }
    controls = (mapped if modes else {}) | (control or {})
    meter = {"power_entity": device.meter.entity_id} if metered else {}
    answers = {
        "level_entity": device.level.entity_id,
        "control": {key: value for key, value in controls.items() if value is not None},
        "advanced": meter | more.pop("advanced", {}),
    }
    device.id = await home.add("battery", "Battery", **answers | more)
    return device
