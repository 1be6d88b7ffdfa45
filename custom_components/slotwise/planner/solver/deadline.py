"""When a search has to end."""

from threading import Event
import time


class Deadline:
    """A time limit, which another thread can bring forward to now by setting `stop`."""

    def __init__(self, seconds: float, stop: Event | None = None) -> None:
        """Start counting."""
        self._ends_at = time.perf_counter() + seconds
        self._stop = stop or Event()

    @property
    def left_s(self) -> float:
        """The time that is left."""
        return 0 if self._stop.is_set() else max(self._ends_at - time.perf_counter(), 0)

    @property
    def passed(self) -> bool:
        """Whether none is."""
        return not self.left_s
