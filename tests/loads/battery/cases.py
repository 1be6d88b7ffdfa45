"""A day that needs each of a battery's modes, and a way to add one by picking its device."""

from dataclasses import replace

from dev.simulation.days import made_up
from dev.simulation.forms import async_add_site, async_walk
from dev.simulation.host import at


async def set_up_site(home):
    """Charge at 12:00, hold at 14:00, sell at 15:00, and cover the house from 16:00."""
    home.house.days = lambda moment: replace(made_up(moment), house_kw=2, irradiance_w_m2=0)
    await home.house.async_start()
    home.prices(
        (at("12:00"), at("14:00"), 0.05),
        (at("14:00"), at("15:00"), 0.2),
        (at("15:00"), at("20:00"), 0.9),
        usual=0.1,
    )
    site = {
        "import_tariff": "entity",
        "export_tariff": "periods",
        "advanced": {"base_load_kw": 2, "horizon_h": 12, "slot_minutes": "30"},
    }
    selling = {"price": 0, "periods": [{"start": "15:00", "end": "15:30", "price": 1.5}]}
    home.entry = await async_add_site(home.hass, site, {"entity_id": "sensor.price"}, selling)


async def pick(home, device_id, **changes):
    """Pick the device, and take the form as it is filled in."""
    await home.house.async_start()
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "battery"), context={"source": "user"})
    if device_id:
        result = await flows.async_configure(result["flow_id"], {"device_id": device_id})
    answers = {"name": "Battery", "permissions": {"export": True}, **changes}
    result = await async_walk(home.hass, result, answers)
    assert result["type"] == "create_entry", result["errors"]
    await home.settle()
    return next(iter(home.entry.subentries))
