"""Diagnostics. `scripts/plan` replays the download as it is."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.core import HomeAssistant

from .data import SlotwiseConfigEntry
from .helpers.serialize import encode


def _private(config: Mapping[str, Any]) -> list[str]:
    """Name the user's own actions, which may hold a code or a token."""
    return [key for key in config if key.endswith("_actions")]


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: SlotwiseConfigEntry
) -> dict[str, Any]:
    """Return the settings, each load's progress, and the last problem and plan."""
    coordinator = entry.runtime_data.coordinator
    active_plan = coordinator.active_plan
    problem = coordinator.problem
    return {
        "site": dict(entry.data),
        "control": coordinator.loads.control,
        "comfort": coordinator.loads.comfort,
        "source_failures": {
            feed.entity_id: str(feed.error)
            for feed in coordinator.sources.current.feeds
            if feed.error
        },
        "loads": {
            load_id: {
                "kind": runner.load.kind,
                "config": async_redact_data(runner.data, _private(runner.data)),
                "status": runner.status.value,
                "reason": runner.reason.value,
                "progress": async_redact_data(encode(runner.load.progress), ["arrivals"]),
            }
            for load_id, runner in coordinator.loads.runners.items()
        },
        "planned_at": active_plan and active_plan.timeline.now.isoformat(),
        "problem": problem and problem.to_json(),
        "plan": active_plan and active_plan.plan.to_json(),
    }
