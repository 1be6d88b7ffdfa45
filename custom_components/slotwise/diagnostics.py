"""Diagnostics. `scripts/plan` replays the download as it is."""

from typing import Any

from homeassistant.core import HomeAssistant

from .coordinator import SlotwiseConfigEntry
from .records import encode


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: SlotwiseConfigEntry
) -> dict[str, Any]:
    """Return the settings, each load's progress, and the last problem and plan."""
    coordinator = entry.runtime_data
    outlook, problem = coordinator.outlook, coordinator.problem
    return {
        "site": dict(entry.data),
        "control": coordinator.control,
        "comfort": coordinator.comfort,
        "source_failures": {
            feed.entity_id: str(feed.error) for feed in coordinator.sources.feeds if feed.error
        },
        "loads": {
            load_id: {
                "kind": runner.load.kind,
                "config": dict(runner.load.config),
                "status": runner.status.value,
                "reason": runner.reason.value,
                "progress": encode(runner.load.progress),
            }
            for load_id, runner in coordinator.runners.items()
        },
        "planned_at": outlook and outlook.timeline.now.isoformat(),
        "problem": problem and problem.to_json(),
        "plan": outlook and outlook.plan.to_json(),
    }
