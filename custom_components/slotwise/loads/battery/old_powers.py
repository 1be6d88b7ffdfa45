"""Take over the powers to put back that version 0.1.0 stored in kW."""

from homeassistant.core import HomeAssistant

from ...devices.power_number import kw_per_unit
from ...helpers.states import known_state
from .progress import BatteryProgress
from .settings import BatterySettings


def take_over_old_powers(
    hass: HomeAssistant, settings: BatterySettings, progress: BatteryProgress
) -> None:
    """Keep a stored power in its entity's own unit, once that is known."""

    def keep(entity_id: str | None, power_kw: float | None) -> bool:
        state = known_state(hass, entity_id)
        unit_kw = kw_per_unit(state.attributes, 0, None) if state else None
        if state is None or power_kw is None or not unit_kw:
            return False
        progress.kept[state.entity_id] = f"{power_kw / unit_kw:g}"
        return True

    if keep(settings.charge_power_entity, progress.charge_setting_kw):
        progress.charge_setting_kw = None
    if keep(settings.discharge_power_entity, progress.discharge_setting_kw):
        progress.discharge_setting_kw = None
