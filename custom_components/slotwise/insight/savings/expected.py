"""What the plan in force is expected to save. It is worked out only while someone looks."""

from collections.abc import Callable, Collection

from homeassistant.core import HomeAssistant

from ...active_plan import ActivePlan
from ...planner.unplanned import expected_saving


class ExpectedSaving:
    """The last figure, which stands until that of a newer plan is ready."""

    def __init__(self, hass: HomeAssistant, on_ready: Callable[[], None]) -> None:
        """Start without one."""
        self._hass = hass
        self._on_ready = on_ready
        self._plan: ActivePlan | None = None
        self._saving: float | None = None

    def of(self, active_plan: ActivePlan, watched: Collection[str]) -> float | None:
        """Return the figure, and bring it up to date in the background."""
        if not active_plan.inputs.priced:
            return None
        if active_plan is not self._plan:
            self._plan = active_plan
            update = self._async_update(active_plan, watched)
            self._hass.async_create_task(update, "slotwise saving")
        return self._saving

    async def _async_update(self, active_plan: ActivePlan, watched: Collection[str]) -> None:
        saving = await self._hass.async_add_executor_job(
            expected_saving, active_plan.problem, active_plan.plan, watched
        )
        if active_plan is self._plan:
            self._saving = saving
            self._on_ready()
