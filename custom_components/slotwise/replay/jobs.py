"""Cars, switched loads and appliances: the energy that they really used, at other times."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, time

from ..helpers.timeline import DAY, Daily, Span, joined
from ..planner import Cycle, Ev, Interruptible, Load, LoadPlan, Site, Window
from .history import History, stretches
from .player import HORIZON_H, PARTS, LoadModel, Player

# An hour with less is standby.
CHARGING_KW = 0.2
RUNNING_KW = 0.03
# What draws for longer is no programme.
LONGEST_PROGRAMME_H = 8
DONE_KWH = 1e-6


@dataclass(kw_only=True)
class Job:
    """Energy that is owed between two hours."""

    start: int
    end: int
    kwh: float


@dataclass(frozen=True, kw_only=True)
class Car(LoadModel):
    """A car. It arrived when it began to charge, and stayed until its next departure."""

    power_kw: float
    # For a moment: the time from the earliest start to the next departure.
    window: Callable[[datetime], Span]

    def player(self, history: History, stretch: range) -> Player:
        """Begin a stretch."""
        return _CarPlayer(self, history, stretch)


@dataclass(frozen=True, kw_only=True)
class Switched(LoadModel):
    """A switched load. Each window owes what was used since the end of the one before."""

    power_kw: float
    windows: tuple[Daily, ...]

    def player(self, history: History, stretch: range) -> Player:
        """Begin a stretch."""
        return _SwitchedPlayer(self, history, stretch)


@dataclass(frozen=True, kw_only=True)
class Appliance(LoadModel):
    """An appliance. It was loaded when it began to run."""

    not_before: time
    ready_by: time
    after: str | None = None

    def player(self, history: History, stretch: range) -> Player:
        """Begin a stretch."""
        return _AppliancePlayer(self, history, stretch)


def _runs(player: Player, least_kw: float) -> Iterator[range]:
    first = player.stretch.start
    for run in stretches(player.past_kw[first : player.stretch.stop] > least_kw):
        yield range(first + run.start, first + run.stop)


def _hours(player: Player, run: range, window: Span) -> tuple[int, int]:
    """Return when a run could have been made: in its window, or else when it really was."""
    start, end = player.history.timeline.inside(window)
    end = max(min(end, run.start + HORIZON_H, player.stretch.stop), run.stop)
    return max(min(start, end - len(run)), run.start), end


class _QuotaPlayer(Player):
    """A load that may pause at will. Whatever the plan, each job gets its energy in time."""

    def __init__(self, load: Car | Switched, history: History, stretch: range) -> None:
        super().__init__(history, load.id, stretch)
        self._full_kw = load.power_kw
        self._jobs = list(self._find_jobs())

    @abstractmethod
    def _find_jobs(self) -> Iterator[Job]:
        """Yield the jobs in order, and mark their energy as moved."""

    def run(self, now: int, plan: LoadPlan | None, slot: int, room_kw: float) -> float:
        if not self._jobs or now < self._jobs[0].start:
            return 0.0
        job = self._jobs[0]
        planned_kw = 0.0
        if plan is not None:
            left_kw = plan.schedule.power_kw[slot : slot + job.end - now]
            # What a limit has held back is made up as soon as there is room.
            behind_kwh = max(job.kwh - float(left_kw.sum()), 0)
            planned_kw = min(float(left_kw[0]) + behind_kwh, room_kw, self._full_kw)
        due_kw = job.kwh - self._full_kw * (job.end - now - 1)
        power_kw = min(max(planned_kw, due_kw, 0), job.kwh)
        job.kwh -= power_kw
        if job.kwh < DONE_KWH:
            self._jobs.pop(0)
        return power_kw


class _CarPlayer(_QuotaPlayer):
    def __init__(self, car: Car, history: History, stretch: range) -> None:
        self._window = car.window
        self._arrived: list[int] = []
        super().__init__(car, history, stretch)
        self.arrivals = set(self._arrived)

    def _find_jobs(self) -> Iterator[Job]:
        jobs: list[Job] = []
        for run in _runs(self, CHARGING_KW):
            if len(run) > HORIZON_H:
                continue
            hours = slice(run.start, run.stop)
            self.moved_kw[hours] = self.past_kw[hours]
            kwh = float(self.past_kw[hours].sum())
            if jobs and run.start < jobs[-1].end:
                # It had only paused.
                jobs[-1].kwh += kwh
                jobs[-1].end = max(jobs[-1].end, run.stop)
                continue
            start, end = _hours(self, run, self._window(self.history.timeline.edge(run.start)))
            jobs.append(Job(start=start, end=end, kwh=kwh))
            self._arrived.append(run.start)
        # What it has drawn in an hour it can draw, whatever its settings say.
        self._full_kw = max(self._full_kw, float(self.moved_kw.max()))
        yield from jobs

    def need(self, now: int, site: Site) -> Load | None:
        if not self._jobs or now < self._arrived[-len(self._jobs)]:
            return None
        job = self._jobs[0]
        step_kw = self._full_kw / (2 * PARTS)
        return Ev(
            id=self.id,
            levels_kw=tuple(step_kw * part for part in range(1, 2 * PARTS + 1)),
            efficiency=1,
            min_kwh=job.kwh,
            max_kwh=job.kwh + step_kw,
            start=max(job.start - now, 0),
            end=min(job.end - now, site.slots),
        )


class _SwitchedPlayer(_QuotaPlayer):
    def __init__(self, load: Switched, history: History, stretch: range) -> None:
        self._windows = load.windows
        super().__init__(load, history, stretch)

    def _find_jobs(self) -> Iterator[Job]:
        timeline = self.history.timeline
        since = self.stretch.start
        edges = timeline.edge(since), timeline.edge(self.stretch.stop)
        spans = [span for daily in self._windows for span in daily.spans(*edges)]
        # One window that lasts all day must not run into the next day's.
        for span in sorted(spans) if len(self._windows) == 1 else _by_day(spans):
            start, end = timeline.inside(span)
            start = max(start, since)
            end = min(end, self.stretch.stop)
            if start < end and (kwh := float(self.past_kw[since:end].sum())) > DONE_KWH:
                share = min(self._full_kw * (end - start) / kwh, 1)
                self.moved_kw[since:end] = share * self.past_kw[since:end]
                yield Job(start=start, end=end, kwh=share * kwh)
            since = max(since, end)

    def need(self, now: int, site: Site) -> Load | None:
        windows = tuple(
            Window(max(job.start - now, 0), job.end - now, job.kwh / self._full_kw)
            for job in self._jobs[:HORIZON_H]
            if job.end <= now + site.slots
        )
        if not windows:
            return None
        return Interruptible(id=self.id, power_kw=self._full_kw, windows=windows, steps=PARTS)


def _by_day(spans: list[Span]) -> Iterator[Span]:
    """Join windows that overlap, but to no more than a day each."""
    for start, end in joined(spans):
        for day in range(-((start - end) // DAY)):
            yield Span(start + day * DAY, min(start + (day + 1) * DAY, end))


@dataclass(kw_only=True)
class _Programme:
    loaded: int
    start: int
    end: int
    profile_kw: tuple[float, ...]
    begun: int | None = None


class _AppliancePlayer(Player):
    def __init__(self, appliance: Appliance, history: History, stretch: range) -> None:
        super().__init__(history, appliance.id, stretch)
        self._after = appliance.after
        self._programmes: list[_Programme] = []
        daily = Daily(appliance.not_before, appliance.ready_by)
        for run in _runs(self, RUNNING_KW):
            if len(run) > LONGEST_PROGRAMME_H:
                continue
            if self._programmes:
                # It has to be empty before it is loaded again.
                before = self._programmes[-1]
                before.end = min(before.end, run.start)
                before.start = min(before.start, before.end - len(before.profile_kw))
            hours = slice(run.start, run.stop)
            self.moved_kw[hours] = self.past_kw[hours]
            start, end = _hours(self, run, daily.next(history.timeline.edge(run.start)))
            profile_kw = tuple(self.past_kw[hours].tolist())
            self._programmes.append(
                _Programme(loaded=run.start, start=start, end=end, profile_kw=profile_kw)
            )
        self.arrivals = {item.loaded for item in self._programmes}

    def need(self, now: int, site: Site) -> Load | None:
        if not self._programmes or now < (item := self._programmes[0]).loaded:
            return None
        waits = item.begun is None
        return Cycle(
            id=self.id,
            profile_kw=item.profile_kw,
            start=max(item.start - now, 0),
            end=item.end - now,
            runs=int(waits),
            after=self._after if waits else None,
            running_kw=() if item.begun is None else item.profile_kw[now - item.begun :],
        )

    def run(self, now: int, plan: LoadPlan | None, slot: int, room_kw: float) -> float:
        if not self._programmes or now < (item := self._programmes[0]).start:
            return 0.0
        if item.begun is None:
            planned = plan is not None and slot in plan.schedule.starts
            if not planned and now < item.end - len(item.profile_kw):
                return 0.0
            item.begun = now
        if now - item.begun == len(item.profile_kw) - 1:
            self._programmes.pop(0)
        return item.profile_kw[now - item.begun]
