"""What the card is sent, and what users with few rights can do."""

from datetime import timedelta
import json
import logging

from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.json import json_dumps
import pytest
from pytest_homeassistant_custom_component.common import MockUser

from dev.simulation.host import HOUR, at
from tests.loads import add

SECOND = timedelta(seconds=1)


class Card:
    """Home Assistant's own connection, without a socket that days of clock would time out."""

    def __init__(self, hass):
        self.hass = hass
        self.messages = []
        self.plan = {}
        self.loads = {}

    async def subscribe(self, user):
        token = await self.hass.auth.async_create_refresh_token(user, "http://localhost/")
        self.connection = ActiveConnection(
            logging.getLogger(__name__), self.hass, self._take, user, token, None
        )
        self.connection.async_handle({"id": 1, "type": "slotwise/subscribe"})

    def _take(self, message):
        message = json.loads(message if isinstance(message, bytes | str) else json_dumps(message))
        self.messages.append(message)
        if event := message.get("event"):
            self.plan |= event
            self.loads |= event["loads"]

    def at(self, series, moment):
        starts = [slot["start"] for slot in self.plan["site"]["slots"]]
        assert len(series) == len(starts)
        return series[starts.index(moment.timestamp())]


@pytest.fixture
def card(home):
    card = Card(home.hass)
    yield card
    card.connection.async_handle_close()


def guest(home, **entities):
    user = MockUser().add_to_hass(home.hass)
    user.mock_policy({"entities": entities})
    return user


async def test_the_past_is_what_happened_and_the_future_is_the_plan(home, card, hass_admin_user):
    await home.site((at("16:00"), at("17:00"), 0.10), import_limit_kw=9)
    pump = await add.pump(home, 90, "12:00", "18:00", power_kw=2)
    await card.subscribe(hass_admin_user)
    await home.call("turn_on", pump.switch.entity_id)
    await home.until(at("12:30"))
    await home.call("turn_off", pump.switch.entity_id)
    await home.until(at("15:00") + SECOND)
    load = card.loads[pump.id]
    slots = card.plan["site"]["slots"]
    assert [
        (round(run["start"], -1), round(run["end"], -1), run["planned"]) for run in load["runs"]
    ][:2] == [
        (at("12:00").timestamp(), at("12:30").timestamp(), False),
        (at("16:00").timestamp(), at("17:00").timestamp(), True),
    ]
    assert load["runs"][0]["why"]["key"] == "changed_by_hand"
    for clock, power_kw, price in (("12:15", 2, 0.3), ("13:00", 0, 0.3), ("16:15", 2, 0.1)):
        slot = card.at(slots, at(clock))
        assert card.at(load["power_kw"], at(clock)) == slot["grid_kw"] == power_kw
        assert slot["price"] == price
    assert (card.plan["site"]["limit_kw"], load["deadline"]) == (9, at("18:00").timestamp())


async def test_levels_temperatures_and_bands(home, card, hass_admin_user):
    await add.site_with_weather(home, 0)
    car = await add.car(home, level_pct=40, target_level=80)
    room = await add.room(home, periods=[{"start": "15:00:00", "end": "20:00:00"}])
    await home.run(HOUR)
    await card.subscribe(hass_admin_user)
    level, temperature = (card.loads[load.id]["curve"] for load in (car, room))
    assert card.at(level["values"], at("06:45", 1)) == pytest.approx(80, abs=5)
    assert card.at(temperature["values"], at("12:30")) == pytest.approx(
        room.seen_c[at("12:45")], abs=0.3
    )
    low, high = temperature["band"]
    assert low <= card.at(temperature["values"], at("17:00")) <= high
    assert [card.at(temperature["banded"], at(clock)) for clock in ("14:45", "15:00", "20:00")] == [
        False,
        True,
        False,
    ]


async def test_it_follows_edits_and_reloads(home, card, hass_admin_user):
    await home.site()
    await card.subscribe(hass_admin_user)
    assert (card.plan["state"], card.plan["order"]) == ("ready", [])
    pump = await add.pump(home)
    await home.run(SECOND)
    assert card.plan["order"] == [pump.id]
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    await home.run(SECOND)
    assert card.plan["state"] == "not_loaded"
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.run(SECOND)
    assert (card.plan["state"], card.plan["order"]) == ("ready", [pump.id])


async def test_a_reading_sends_only_its_own_load(home, card, hass_admin_user):
    await home.site((at("02:00", 1), at("06:00", 1), 0.10))
    await add.pump(home)
    car = await add.car(home)
    await card.subscribe(hass_admin_user)
    await home.run(90 * SECOND)
    card.messages.clear()
    home.hass.states.async_set(car.level.entity_id, 41)
    await home.run(SECOND)
    (message,) = card.messages
    assert (set(message["event"]), set(message["event"]["loads"])) == ({"loads", "now"}, {car.id})


async def test_a_user_sees_only_the_loads_that_they_may(home, card):
    await home.site()
    pump = await add.pump(home)
    await add.car(home)
    allowed = dict.fromkeys(("calendar.slotwise_schedule", "sensor.pump_status"), True)
    await card.subscribe(guest(home, entity_ids=allowed))
    assert card.plan["order"] == list(card.loads) == [pump.id]


async def test_a_user_without_rights_is_refused(home, card):
    home.errors_expected = True
    await home.site()
    await card.subscribe(guest(home))
    assert [message["error"]["code"] for message in card.messages] == ["unauthorized"]


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("override", {"state": "on", "duration": 600}),
        ("request", {"ready_by": "18:00"}),
        ("cancel", {}),
    ],
)
async def test_commands_need_the_right_to_control(home, action, data):
    await home.site()
    pump = await add.pump(home)

    async def call(user):
        await home.hass.services.async_call(
            "slotwise",
            action,
            data | {"device_id": home.device_id(pump.id)},
            blocking=True,
            context=Context(user_id=user.id),
        )

    with pytest.raises(Unauthorized):
        await call(guest(home, all={"read": True}))
    assert home.status("pump") == ("waiting", "window_closed")
    await call(guest(home, entity_ids={"button.pump_run_now": True}))


async def test_levels_are_drawn_for_a_battery_but_not_for_a_car_that_is_away(
    home, card, hass_admin_user
):
    await home.site(base_load_kw=1)
    battery = await add.battery(home, 60, modes=())
    car = await add.car(home, 80, target_level=80)
    await home.run(HOUR / 2)
    car.leave()
    await home.run(2 * SECOND)
    await card.subscribe(hass_admin_user)
    levels_pct = card.loads[battery.id]["curve"]["values"]
    assert card.at(levels_pct, at("14:00")) - card.at(levels_pct, at("15:00")) == pytest.approx(
        10 / 0.9**0.5, abs=0.1
    )
    assert card.at(card.loads[car.id]["curve"]["values"], at("15:00")) is None


async def test_a_closed_card_is_sent_nothing_more(home, card, hass_admin_user):
    await home.site()
    await add.pump(home)
    await card.subscribe(hass_admin_user)
    await home.call("press", "button.pump_run_now")
    card.connection.async_handle_close()
    sent = len(card.messages)
    await home.run(2 * SECOND)
    assert len(card.messages) == sent
