"""Takes a load's devices in hand, and gives them back."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.util import dt as dt_util

from ..devices.actuator import Actuator
from ..devices.budget import Budgets
from ..devices.retries import Urgency
from .controller import Controller

# A device that was handed back is watched this long, in case it takes the command back.
WATCHED_FOR = timedelta(seconds=40)


class DeviceControl:
    """The one way from a load to its devices. Handing back costs no budget."""

    def __init__(
        self, load: Controller, budgets: Budgets, on_late_end: Callable[[], object]
    ) -> None:
        """Put the load's actuators on their accounts' budgets."""
        self._load = load
        self._budgets = budgets
        self._exempt = False
        self.left_alone: set[str] = set()
        # While the devices are being handed back: since when, and at which level.
        self.giving_back_since: datetime | None = None
        self.back_level = 0
        # What a person had set before a limit overruled them.
        self._personal: list[tuple[Actuator[Any], object]] = []
        override = load.progress.override
        if load.progress.overruled and override is not None:
            # What they had set is not known any more, so the load is held on in its place.
            load.progress.override = replace(override, by_hand=False)
        load.progress.overruled = False
        for actuator in load.actuators:
            actuator.permit = partial(self._permit, actuator)
            actuator.on_late_end = on_late_end

    @property
    def accounts(self) -> list[str]:
        """What the load's commands are counted against."""
        return [actuator.account or self._load.id for actuator in self._load.actuators]

    @property
    def _actuators(self) -> list[Actuator[Any]]:
        return [item for item in self._load.actuators if item.entity_id not in self.left_alone]

    def _permit(self, actuator: Actuator[Any]) -> bool:
        if actuator.entity_id in self.left_alone:
            return False
        account = actuator.account or self._load.id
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
        for actuator in load.actuators:
            actuator.urgency = urgency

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
        elif load.all_taken_over:
            # The device is the person's now, so there is nothing to hand back either.
            self.let_go()
            return
        load.progress.driven = True
        await load.async_drive(now)

    async def _async_restore(self) -> None:
        """Put back what a person had set, now that there is room for it."""
        known = [(actuator, value) for actuator, value in self._personal if value is not None]
        for actuator, value in known:
            if actuator.target is not None:
                await actuator.async_set(value)
        if all(actuator.confirmed for actuator, _ in known):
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
        for actuator in self._load.actuators:
            actuator.let_go()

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
            actuator.confirmed and (actuator.available or not actuator.entity_id)
            for actuator in self._actuators
        )

    @property
    def watched_until(self) -> datetime | None:
        """Until when a device that is being handed back could still take its command back."""
        if self.giving_back_since is None:
            return None
        shown = [item.shown_at for item in self._actuators if item.sent and item.shown_at]
        return max(shown) + WATCHED_FOR if shown else None

    def abort(self) -> None:
        """Break off the commands that are under way."""
        for actuator in self._load.actuators:
            actuator.abort()

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        if not self._load.progress.driven:
            return
        self._exempt = True
        for actuator in self._load.actuators:
            if not actuator.confirmed:
                actuator.send_again()
        await self._load.async_shut_down()
