"""Add a load as a user does whose device Slotwise knows."""

from dev.simulation.forms import async_walk


async def start_form(home, kind):
    await home.house.async_start()
    flows = home.hass.config_entries.subentries
    return await flows.async_init((home.entry.entry_id, kind), context={"source": "user"})


async def submit(home, kind, device_id, **changes):
    """Pick the device, and send the form as it is filled in, apart from these answers."""
    flows = home.hass.config_entries.subentries
    result = await start_form(home, kind)
    assert result["step_id"] == "device"
    result = await flows.async_configure(result["flow_id"], {"device_id": device_id})
    if result["step_id"] == "user":
        result = await async_walk(home.hass, result, changes)
    await home.settle()
    return result


async def pick(home, kind, device_id, **changes):
    """Do the same, and return what is stored."""
    result = await submit(home, kind, device_id, **changes)
    assert result["type"] == "create_entry", result["errors"]
    return result["data"]
