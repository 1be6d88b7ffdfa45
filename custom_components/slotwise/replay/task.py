"""Run one replay at a time in the executor, out of the way of real plans."""

import asyncio
from threading import Event
from typing import Any

from ..coordinator import Coordinator
from ..helpers.text import phrase
from .errors import ReplayError
from .house import WhatIf
from .report import replay
from .site import Gatherer

# How often a replay that waits for a real plan looks again.
WAIT_S = 0.05


class ReplayTask:
    """The replay under way, and the last result. Nothing of it is stored."""

    def __init__(self, coordinator: Coordinator) -> None:
        """Start idle."""
        self._coordinator = coordinator
        self._stop = Event()
        self._working: asyncio.Future[dict[str, Any]] | None = None
        # From 0 to 1, and None while none runs.
        self.progress: float | None = None
        self.result: dict[str, Any] | None = None

    async def async_run(self, days: int, what_if: WhatIf) -> dict[str, Any]:
        """Replay the last days, or raise ReplayError."""
        if self.progress is not None:
            raise ReplayError("replay_running")
        hass = self._coordinator.hass
        stop = Event()
        self._stop = stop
        self.progress = 0.0

        def on_progress(share: float) -> None:
            # Python runs one thread at a time, so a real plan would be slower beside this one.
            while self._coordinator.planning and not stop.wait(WAIT_S):
                pass
            if not stop.is_set():
                hass.loop.call_soon_threadsafe(self._advance, stop, share)

        try:
            history, house = await Gatherer(self._coordinator, days).async_read(what_if)
            self._working = hass.loop.run_in_executor(
                None, replay, history, house, what_if, stop, on_progress
            )
            result = await self._working
        finally:
            # The caller may have been cancelled, as a script is when it is stopped.
            stop.set()
            self._working = None
            self.progress = None
        for note in result["assumptions"]:
            note["text"] = phrase(
                hass, f"card_replay_{note['key']}", names=", ".join(note["names"])
            )
        self.result = {"currency": hass.config.currency, **result}
        return self.result

    def _advance(self, stop: Event, share: float) -> None:
        if not stop.is_set():
            self.progress = share

    def cancel(self) -> None:
        """End the replay under way, if there is one."""
        self._stop.set()

    async def async_stop(self) -> None:
        """End it, and wait until it has left its thread."""
        self.cancel()
        if self._working is not None:
            await asyncio.wait([self._working])
