"""Takes a load's devices in hand, and gives them back."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.util import dt as dt_util

from ..devices.actuator import Channel
from ..devices.budget import Budgets
from ..devices.retries import Urgency
from .controller import Controller

# A device that was handed back is watched this long, in case it takes the command back.
WATCHED_FOR = timedelta(seconds=40)


class Hands:
    """The one way from a load to its devices. Handing back costs no budget."""

    def __init__(
        self, load: Controller[Any], budgets: Budgets, on_late_end: Callable[[], object]
    ) -> None:
        """Put the load's channels on their accounts' budgets."""
        self._load = load
        self._budgets = budgets
        self._exempt = False
        self.left_alone: set[str] = set()
        # While the devices are being handed back: since when, and at which level.
        self.giving_back_since: datetime | None = None
        self.back_level = 0
        # What a person had set before a limit overruled them.
        self._personal: list[tuple[Channel[Any], object]] = []
        override = load.progress.override
        if load.progress.overruled and override is not None:
            # What they had set is not known any more, so the load is held on in its place.
            load.progress.override = replace(override, by_hand=False)
        load.progress.overruled = False
        for channel in load.channels:
            channel.permit = partial(self._permit, channel)
            channel.on_late_end = on_late_end

    @property
    def accounts(self) -> list[str]:
        """What the load's commands are counted against."""
        return [channel.entity_id or self._load.id for channel in self._load.channels]

    @property
    def _channels(self) -> list[Channel[Any]]:
        return [item for item in self._load.channels if item.entity_id not in self.left_alone]

    def _permit(self, channel: Channel[Any]) -> bool:
        if channel.entity_id in self.left_alone:
            return False
        account = channel.entity_id or self._load.id
        return self._budgets.take(account, dt_util.utcnow()) if not self._exempt else True

    def leave_alone(self, entity_ids: Collection[str]) -> None:
        """Send nothing more to these."""
        self.left_alone.update(entity_ids)

    def out_of_budget(self, now: datetime) -> bool:
        """Tell whether no more commands may be sent for now."""
        return any(self._budgets.spent(account, now) for account in self.accounts)

    def _set_urgency(self, now: datetime) -> None:
        load = self._load
        urgency = Urgency.NONE
        if load.limit is not None and load.sheddable and load.drawn_kw > load.limit.kw:
            urgency = Urgency.LIMIT
        elif self.giving_back_since is None and load.hurried(now):
            urgency = Urgency.DEADLINE
        for channel in load.channels:
            channel.urgency = urgency

    async def async_drive(self, now: datetime) -> None:
        """Carry out the load's decision, as far as a person has not taken over."""
        load = self._load
        if self.giving_back_since is not None:
            self.let_go()
        self._set_urgency(now)
        # Only a limit makes Slotwise touch what a person has set, and no budget stops that.
        self._exempt = bool(load.taken_over) and (load.held_back or bool(self._personal))
        if not load.taken_over:
            self.forget_personal()
        elif load.held_back:
            load.progress.overruled = True
            self._personal = self._personal or [(item, item.read()) for item in load.taken_over]
        elif self._personal:
            await self._async_restore()
            return
        elif load.hands_off:
            # The device is the person's now, so there is nothing to hand back either.
            self.let_go()
            return
        load.progress.driven = True
        await load.async_drive(now)

    async def _async_restore(self) -> None:
        """Put back what a person had set, now that there is room for it."""
        known = [(channel, value) for channel, value in self._personal if value is not None]
        for channel, value in known:
            if channel.target is not None:
                await channel.async_set(value)
        if all(channel.confirmed for channel, _ in known):
            self.forget_personal()

    def forget_personal(self) -> None:
        """Drop what a person had set, since they have set something else."""
        self._personal = []
        self._load.progress.overruled = False

    def let_go(self) -> None:
        """Leave the devices as they are."""
        self.giving_back_since = None
        self.back_level = 0
        self._load.progress.driven = False
        for channel in self._load.channels:
            channel.let_go()

    async def async_give_back(self, level: int, now: datetime) -> None:
        """Leave the devices to themselves, at the level that the limits allow.

        It goes on until each has confirmed that. One that is away gets its turn when it is back.
        """
        load = self._load
        if self.giving_back_since is None:
            self.giving_back_since = now
        self.back_level = level
        self._exempt = True
        self._set_urgency(now)
        await load.async_hand_back(level)
        # A fallback stays under the limit. Otherwise any level will do at which the device works.
        at_level = level == load.own_level or (level > 0 and not load.in_control)
        watched_until = self.watched_until
        watching = watched_until is not None and now < watched_until
        if at_level and self.all_confirmed and not watching and not load.at_grid_limit:
            self.let_go()

    @property
    def all_confirmed(self) -> bool:
        """Whether every device is there and shows its target."""
        return all(
            channel.confirmed and (channel.available or not channel.entity_id)
            for channel in self._channels
        )

    @property
    def watched_until(self) -> datetime | None:
        """Until when a device that is being handed back could still take its command back."""
        if self.giving_back_since is None:
            return None
        shown = [item.shown_at for item in self._channels if item.sent and item.shown_at]
        return max(shown) + WATCHED_FOR if shown else None

    def abort(self) -> None:
        """Break off the commands that are under way."""
        for channel in self._load.channels:
            channel.abort()

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        if not self._load.progress.driven:
            return
        self._exempt = True
        for channel in self._load.channels:
            if not channel.confirmed:
                channel.send_again()
        await self._load.async_shut_down()
