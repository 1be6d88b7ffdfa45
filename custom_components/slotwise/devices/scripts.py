"""Run one of the user's scripts so that its failure shows, which `script.turn_on` hides."""

import asyncio
from collections.abc import Callable

from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.helpers import entity_registry as er

from .attribution import OwnContext

SCRIPT = "script"
# A script that is still at work by then is taken to have acted, and runs on by itself.
ACTS_WITHIN_S = 30


def is_script(entity_id: str) -> bool:
    """Tell a script from a button."""
    return split_entity_id(entity_id)[0] == SCRIPT


def script_config(hass: HomeAssistant, entity_id: str) -> object:
    """Return what a script is made of, if it is loaded."""
    component = hass.data.get(SCRIPT)
    return getattr(component and component.get_entity(entity_id), "raw_config", None)


async def async_run_script(
    hass: HomeAssistant, entity_id: str, on_late_failure: Callable[[], object]
) -> None:
    """Raise what a script raises at first, and report a later failure. It is never broken off."""
    entry = er.async_get(hass).async_get(entity_id)
    # Its action keeps the first name when the entity is renamed.
    action = entry.unique_id if entry else split_entity_id(entity_id)[1]
    run = hass.async_create_background_task(
        hass.services.async_call(SCRIPT, action, blocking=True, context=OwnContext()),
        f"slotwise {entity_id}",
    )

    def on_end(_: object) -> None:
        if not run.cancelled() and run.exception() is not None:
            on_late_failure()

    if not run.done():
        try:
            await asyncio.wait([run], timeout=ACTS_WITHIN_S)
        finally:
            if not run.done():
                run.add_done_callback(on_end)
    if run.done() and not run.cancelled():
        run.result()
