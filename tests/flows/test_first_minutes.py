"""Short forms, safe defaults, and a look at the plan before anything is switched."""

from functools import partial

from homeassistant.data_entry_flow import InvalidData, section
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.feeds import Weather
from dev.simulation.forms import async_walk, filled, flat
from dev.simulation.host import DAY, HOUR, PRICE, at
from tests.devices.picking import start_form
from tests.flows.test_loads import TEXTS, labelled
from tests.flows.test_site import go
from tests.loads import add

CHEAP = (at("02:00", 1), at("05:00", 1), 0.10)
PERCENT = {"unit_of_measurement": "%"}
SELECT = {"control_entity": "select.mode", "on_option": "a", "off_option": "b"}
STATUS = {"status_entity": "sensor.status", "running_states": ["run"]}
LEVEL = {"level_entity": "sensor.level"}
# A kind, its answers, and the main questions of the steps after the first.
WAYS = [
    ("interruptible", {"control_entity": "switch.plain"}, []),
    ("interruptible", SELECT, ["on_option", "off_option", "release_option"]),
    (
        "interruptible",
        {"control_entity": "button.go", "stop_entity": "button.halt"},
        ["stop_entity", "stop_actions"],
    ),
    ("cycle", {}, []),
    ("cycle", {"control_entity": "switch.plain", "power_entity": "sensor.power"}, ["capture"]),
    (
        "cycle",
        STATUS | {"loaded_entity": "binary_sensor.remote"},
        ["running_states", "ready_states", "door_entity"],
    ),
    ("ev", LEVEL, ["capacity_kwh", "target_level"]),
    (
        "ev",
        SELECT | STATUS | {"current_entity": "number.amps", "energy_kwh": 9},
        ["on_option", "off_option", "release_option", "running_states", "phases", "energy_kwh"],
    ),
    (
        "room",
        {"devices": ["switch.plain"], "temperature_entity": "sensor.warmth"},
        ["min_c", "ideal_c", "max_c", "periods", "type", "power_kw", "power_entity"],
    ),
    ("water_heater", {"temperature_entity": "sensor.warmth"}, []),
    ("battery", LEVEL, []),
    (
        "battery",
        LEVEL | {"control_entity": "select.mode", "self_use_value": "a", "hold_value": "b"},
        [f"{mode}_value" for mode in ("self_use", "hold", "charge", "discharge")]
        + ["grid_charge", "export", "feed_car"],
    ),
]


def add_entities(home):
    put = home.hass.states.async_set
    put("select.mode", "a", {"options": ["a", "b"]})
    put("sensor.level", "50", PERCENT | {"device_class": "battery"})
    put("sensor.humidity", "50", PERCENT | {"device_class": "humidity"})
    put("sensor.warmth", "50", {"unit_of_measurement": "°C", "device_class": "temperature"})


def main_keys(form):
    schema = form["data_schema"].schema
    return [key.schema for key, item in schema.items() if not isinstance(item, section)]


def selector(form, wanted):
    return next(item for key, item in form["data_schema"].schema.items() if key == wanted)


def assert_short(form, texts):
    assert labelled(form["data_schema"], texts["step"][form["step_id"]])
    assert len(main_keys(form)) <= 7
    for item in form["data_schema"].schema.values():
        if isinstance(item, section):
            assert item.options["collapsed"]
            assert len(item.schema.schema) <= 7


@pytest.mark.parametrize(("kind", "answers", "later"), WAYS)
async def test_steps_are_short_and_ask_what_the_answers_call_for(home, kind, answers, later):
    add_entities(home)
    await add.site_with_weather(home, 5)
    flows = home.hass.config_entries.subentries
    result = await start_form(home, kind)
    asked = []
    while result["type"] == "form":
        assert not result["errors"]
        assert_short(result, TEXTS["config_subentries"][kind])
        asked += main_keys(result) if result["step_id"] != "user" else []
        sent = filled(result, {"name": "New", **answers})
        result = await flows.async_configure(result["flow_id"], sent)
    assert asked == later
    assert (result["step_id"], result["menu_options"]) == ("summary", ["save", "watch"])
    before = (await flows.async_configure(result["flow_id"], {"next_step_id": "save"}))["data"]
    await home.settle()
    (load_id,) = home.entry.subentries
    await home.edit(load_id)
    assert home.entry.subentries[load_id].data == before


async def test_a_wrong_answer_leads_back_to_its_step_and_the_later_ones_are_kept(home):
    add_entities(home)
    await home.site()
    flows = home.hass.config_entries.subentries
    form = await start_form(home, "ev")
    answers = {"name": "Car", "capacity_kwh": 77, **LEVEL}
    need = await flows.async_configure(form["flow_id"], filled(form, answers))
    await add.pump(home, name="Car")
    back = await flows.async_configure(form["flow_id"], filled(need, answers))
    assert (back["step_id"], back["errors"]["base"]) == ("user", "name_in_use")
    done = await async_walk(home.hass, back, {"name": "Van"})
    assert done["data"]["capacity_kwh"] == 77


async def test_a_program_can_still_send_the_whole_form_at_once(home):
    add_entities(home)
    await home.site()
    flows = home.hass.config_entries.subentries
    form = await start_form(home, "ev")
    with pytest.raises(InvalidData):
        await flows.async_configure(form["flow_id"], {"name": "Car", "colour": "red"})
    answers = {"name": "Car", "target_level": 90, "schedule": {"min_level": 20}, **LEVEL}
    assert (await flows.async_configure(form["flow_id"], answers))["step_id"] == "summary"
    done = await flows.async_configure(form["flow_id"], {"next_step_id": "save"})
    assert done["data"].items() >= {"target_level": 90, "min_level": 20}.items()


async def test_the_picker_for_a_level_offers_only_levels(home):
    add_entities(home)
    await home.site()
    await add.car(home)
    form = await start_form(home, "ev")
    config = selector(form, "level_entity").config
    states = home.hass.states.async_entity_ids(config["filter"][0]["domain"])
    assert {*states} - {*config["exclude_entities"]} == {"sensor.level", "sensor.car_battery"}
    assert "switch.slotwise_control" in selector(form, "control_entity").config["exclude_entities"]
    result = await async_walk(home.hass, form, {"name": "Van", "level_entity": "sensor.warmth"})
    assert result["errors"]["base"] == "not_a_level"


async def test_a_plugs_own_meter_is_filled_in(home):
    other = MockConfigEntry(domain="plug")
    other.add_to_hass(home.hass)
    device = dr.async_get(home.hass).async_get_or_create(
        config_entry_id=other.entry_id, identifiers={("plug", "1")}
    )
    register = partial(er.async_get(home.hass).async_get_or_create, config_entry=other)
    plug = register("switch", "plug", "on", device_id=device.id)
    meter = register("sensor", "plug", "w", device_id=device.id, original_device_class="power")
    await home.site()
    form = await start_form(home, "interruptible")
    done = await async_walk(home.hass, form, {"name": "Pump", "control_entity": plug.entity_id})
    assert done["data"]["power_entity"] == meter.entity_id


async def test_watts_typed_as_kilowatts_are_named(home):
    await home.site()
    form = await start_form(home, "interruptible")
    for _ in range(2):
        form = await async_walk(home.hass, form, {"name": "Pump", "power_kw": 2000})
        text = TEXTS["config_subentries"]["interruptible"]["error"][form["errors"]["base"]]
        assert text.format(**form["description_placeholders"]) == (
            "2000 kW: did you mean W? Then enter 2."
        )
    form = await async_walk(home.hass, form, {"power_kw": 60})
    assert form["errors"]["base"] == "unusual_kw"
    assert (await async_walk(home.hass, form, {}))["data"]["power_kw"] == 60


@pytest.mark.parametrize(("currency", "asks"), [("EUR", True), ("JPY", False)])
async def test_a_price_in_cents_is_queried(home, currency, asks):
    home.hass.config.currency = currency
    result = await go(home, {"import_tariff": "fixed"}, {"price": 30})
    assert result.get("errors", {}).get("base") == ("unusual_price" if asks else None)


@pytest.mark.parametrize("choice", ["save", "watch"])
async def test_the_summary_shows_the_plan_and_nothing_is_switched_before_it(home, choice):
    await home.site((at("12:00"), at("14:00"), 0.10))
    await add.car(home)
    pump = SwitchedLoad(home.house, "Relay", 2)
    answers = {
        "name": "Pump",
        "control_entity": pump.switch.entity_id,
        "power_kw": 2,
        "run_time": {"hours": 2},
        "start": "12:00",
        "end": "20:00",
    }
    form = await start_form(home, "interruptible")
    menu = await async_walk(home.hass, form, answers, save=False)
    summary = menu["description_placeholders"]["summary"]
    assert "12:00\N{EN DASH}14:00" in summary
    assert "0.40 EUR" in summary
    assert not pump.switch.is_on
    flows = home.hass.config_entries.subentries
    await flows.async_configure(menu["flow_id"], {"next_step_id": choice})
    await home.run(HOUR)
    await home.restart()
    assert pump.switch.is_on == (choice == "save")
    assert home.state("select.pump_mode") == ("smart" if choice == "save" else "off")
    assert home.state("binary_sensor.pump_should_run") == "on"
    await home.call("turn_on", "switch.pump_automatic")
    await home.restart()
    await home.run(DAY)
    assert pump.switch.runs


@pytest.mark.parametrize(
    ("country", "fuse", "label", "limit_kw"),
    [
        ("NL", "3x25a", "3 \N{MULTIPLICATION SIGN} 25 A (17.2 kW)", 17.25),
        ("FR", "9000w", "9 kVA", 9),
        ("US", "2x100a", "100 A (24 kW)", 24),
    ],
)
async def test_the_main_fuse_is_asked_in_the_countrys_terms(home, country, fuse, label, limit_kw):
    home.hass.config.country = country
    home.prices()
    form = await go(home)
    assert_short(form, TEXTS["config"])
    assert filled(form)["main_fuse"] == ""
    assert {"value": fuse, "label": label} in selector(form, "main_fuse").config["options"]
    home.hass.config_entries.flow.async_abort(form["flow_id"])
    await go(home, {"main_fuse": fuse}, {"entity_id": PRICE})
    before = dict(home.entry.data)
    assert before["import_limit_kw"] == limit_kw
    await go(home, {}, {})
    assert home.entry.data == before
    await go(home, {"main_fuse": "other"}, {"import_limit_kw": 40}, {})
    assert home.entry.data["import_limit_kw"] == 40
    assert flat(filled(await go(home))).items() >= {"main_fuse": "other"}.items()


async def test_without_a_limit_a_plan_beyond_a_usual_connection_is_reported(home):
    home.prices((at("02:00", 1), at("04:00", 1), 0.05))
    Weather(home.house, "Home")
    await home.house.async_start()
    await go(home, {"main_fuse": "unknown"}, {"entity_id": PRICE})
    await add.car(home)
    assert "no_limit" not in home.issues
    await add.car(home, name="Van")
    assert float(home.issues["no_limit"]["power"]) > 22
    await go(home, {"main_fuse": "3x25a"}, {})
    assert "no_limit" not in home.issues


async def test_the_summary_shows_the_grid_and_its_sign_can_be_turned_round(home):
    home.prices()
    home.hass.states.async_set("sensor.grid", "-9000", {"unit_of_measurement": "W"})
    flows = home.hass.config_entries.flow
    result = await flows.async_init("slotwise", context={"source": "user"})
    first = {"main_fuse": "3x16a", "grid_power_entity": "sensor.grid"}
    for answers in (first, {"entity_id": PRICE}):
        result = await flows.async_configure(result["flow_id"], filled(result, answers))
    assert "**selling** 9.00 kW" in result["description_placeholders"]["summary"]
    result = await flows.async_configure(result["flow_id"], {"next_step_id": "reverse"})
    assert "**buying** 9.00 kW" in result["description_placeholders"]["summary"]
    home.entry = (await flows.async_configure(result["flow_id"], {"next_step_id": "save"}))[
        "result"
    ]
    await go(home, {}, {})
    pump = await add.pump(home, 60, "12:00", "13:00", power_kw=3)
    await home.run(HOUR / 6)
    assert not pump.switch.is_on


async def test_a_step_that_cannot_be_answered_leads_back(home):
    await home.site()
    form = await start_form(home, "water_heater")
    result = await async_walk(home.hass, form, {"name": "Tank", "volume_l": 120})
    assert (result["step_id"], result["errors"]["base"]) == ("details", "no_tank_temperature")
    result = await async_walk(home.hass, result, {})
    assert (result["step_id"], filled(result)["volume_l"]) == ("user", 120)


async def test_a_fuse_replaces_the_figure_that_stood_for_it(home):
    await home.site(import_limit_kw=7)
    await go(home, {"main_fuse": "3x35a"}, {})
    assert home.entry.data["import_limit_kw"] == 24.15
