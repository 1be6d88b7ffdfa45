"""Takes a load's devices in hand, and gives them back."""

from collections.abc import Collection
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.util import dt as dt_util

from .budget import Budgets
from .controller import Controller


class Hands:
    """Giving back is done once, confirmed like any command, and costs no budget."""

    def __init__(self, load: Controller[Any], budgets: Budgets) -> None:
        """Put the load's channels on their accounts' budgets."""
        self._load = load
        self._budgets = budgets
        self._giving_back = False
        self._away: set[str] = set()
        for channel in load.channels:
            channel.permit = partial(self._permit, channel.entity_id or load.id)

    @property
    def accounts(self) -> list[str]:
        """What the load's commands are counted against."""
        return [channel.entity_id or self._load.id for channel in self._load.channels]

    def _permit(self, account: str) -> bool:
        return self._giving_back or self._budgets.take(account, dt_util.utcnow())

    def leave_alone(self, entity_ids: Collection[str]) -> None:
        """Send nothing more to these."""
        for channel in self._load.channels:
            if channel.entity_id in entity_ids:
                channel.permit = lambda: False

    def out_of_budget(self, now: datetime) -> bool:
        """Tell whether no more commands may be sent for now."""
        return any(self._budgets.spent(account, now) for account in self.accounts)

    async def async_drive(self, now: datetime) -> None:
        """Carry out the load's decision."""
        if self._giving_back:
            self.let_go()
        self._load.progress.driven = True
        await self._load.async_drive(now)

    def let_go(self) -> None:
        """Leave the devices as they are."""
        self._giving_back = self._load.progress.driven = False
        for channel in self._load.channels:
            channel.let_go()

    async def async_give_back(self) -> None:
        """Leave the devices in a sane state. One that is away gets its turn when it is back."""
        load = self._load
        if not load.progress.driven or load.elsewhere:
            return
        away = {channel.entity_id for channel in load.channels if not channel.available}
        if not self._giving_back or self._away - away:
            self._giving_back = True
            await load.async_hand_back()
        self._away = away
        pending = [channel for channel in load.channels if channel.retry_at and not channel.failing]
        for channel in pending:
            await channel.async_set(channel.target)
        if not away and not any(channel.retry_at for channel in pending):
            self.let_go()

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        if self._load.progress.driven:
            self._giving_back = True
            await self._load.async_shut_down()
