"""The sensor of the grid power, or the pair of them for import and export."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from homeassistant.core import HomeAssistant, State

from ..const import CONF_EXPORT_POWER, CONF_GRID_POWER, CONF_GRID_REVERSED
from .states import read_kw


@dataclass(frozen=True)
class GridSensor:
    """The entities, and whether the user has turned their sign round."""

    entity_id: str
    export_id: str | None = None
    turned: bool = False

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> Self | None:
        """Return the site's, if it has one."""
        if CONF_GRID_POWER not in config:
            return None
        turned = config.get(CONF_GRID_REVERSED, False)
        return cls(config[CONF_GRID_POWER], config.get(CONF_EXPORT_POWER), turned)

    @property
    def entity_ids(self) -> list[str]:
        """The entities to listen to."""
        return [item for item in (self.entity_id, self.export_id) if item is not None]

    def lost_id(self, hass: HomeAssistant) -> str:
        """Return the entity that has no reading, or else the first."""
        lost = (item for item in self.entity_ids if read_kw(hass, item) is None)
        return next(lost, self.entity_id)

    def states(self, hass: HomeAssistant) -> list[State]:
        """Return their states."""
        return [*filter(None, map(hass.states.get, self.entity_ids))]

    def read_kw(self, hass: HomeAssistant) -> float | None:
        """Return the import; negative is export."""
        import_kw = read_kw(hass, self.entity_id)
        export_kw = 0.0 if self.export_id is None else read_kw(hass, self.export_id)
        if export_kw is None and import_kw:
            # A meter shows only one of the two at a time.
            export_kw = 0.0
        if import_kw is None or export_kw is None:
            return None
        # A sensor that is negative shows the export itself.
        net_kw = import_kw if import_kw < 0 else import_kw - abs(export_kw)
        return -net_kw if self.turned else net_kw
