"""What the tests of grid meters share."""

from homeassistant.helpers import entity_registry as er

from custom_components.slotwise.const import CONF_PHASE_ENTITIES
from custom_components.slotwise.flows.site_defaults import async_suggestions
from tests.flows.test_site import go
from tests.integrations.sources.services import entity_of
from tests.integrations.sources.test_energy import save

KEYS = (
    "peak_entity",
    "grid_power_entity",
    "export_power_entity",
    *CONF_PHASE_ENTITIES,
    "grid_phases",
)


async def suggested(home):
    """Return what is suggested of the meter."""
    found = await async_suggestions(home.hass)
    return {key: found[key] for key in KEYS if key in found}


async def saved(home):
    """Accept the form as it is prefilled, and return what is stored of the meter."""
    await go(home, {"import_tariff": "fixed"}, {"price": 0.3})
    return {key: home.entry.data[key] for key in KEYS if key in home.entry.data}


def three_phases(home, entry, ending, phases="123"):
    """Return the answers for three sensors, whose unique ids differ in the phase."""
    sensors = [entity_of(home, entry, ending.format(phase)) for phase in phases]
    return dict(zip(CONF_PHASE_ENTITIES, sensors, strict=True)) | {"grid_phases": "3"}


async def on_dashboard(home, *energy_ids, **power_config):
    """Make each energy sensor a grid source. The first gets the power."""
    grids = [{"type": "grid", "stat_energy_from": entity_id} for entity_id in energy_ids]
    if power_config:
        grids[0]["power_config"] = power_config
    await save(home, *grids)
    await home.settle()


def set_disabled(home, entity_id, by=er.RegistryEntryDisabler.USER):
    er.async_get(home.hass).async_update_entity(entity_id, disabled_by=by)
