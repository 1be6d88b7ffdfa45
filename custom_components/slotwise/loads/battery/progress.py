"""What a home battery remembers. This record is a stored format."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import datetime

from ...learning.battery_taper import USUAL_PCT
from ..progress import Progress


@dataclass(kw_only=True)
class BatteryProgress(Progress):
    """The settings to put back, and what has been learned."""

    # The state that each entity had before a mode changed it.
    kept: dict[str, str] = field(default_factory=dict)
    # The same for the two power settings, as 0.1.0 stored it.
    charge_setting_kw: float | None = None
    discharge_setting_kw: float | None = None
    # When its mode was changed, in the last 24 hours.
    changes: list[datetime] = field(default_factory=list)
    # A person has changed only a power, so the mode is still Slotwise's to end.
    mode_is_ours: bool = False
    taper_pct: float = USUAL_PCT

    def milestones(self) -> Hashable:
        """Also save at once the settings that have to be put back."""
        return super().milestones(), tuple(self.kept.items())
