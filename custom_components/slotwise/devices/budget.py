"""Daily budgets of commands, shared by the devices of one cloud account."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .presets import PRESETS

DAY_S = 86400
# A spent budget is used again only once this share is free, so that control does not flap.
RESUME_AT = 0.25


class Budgets:
    """An account is a config entry. Its budget is the lowest that any of its loads names."""

    def __init__(self, hass: HomeAssistant, stored: Mapping[str, list[int]]) -> None:
        """Continue from the stored times of the last day's commands."""
        self._hass = hass
        self.sent = {account: list(times) for account, times in stored.items()}
        self._limits: dict[str, int] = {}
        self._spent: set[str] = set()

    def _account(self, entity_id: str) -> tuple[str, int | None]:
        entry = er.async_get(self._hass).async_get(entity_id)
        if entry is None or entry.config_entry_id is None:
            return entity_id, None
        preset = PRESETS.get(entry.platform)
        return entry.config_entry_id, preset.daily_commands if preset else None

    def set_limits(self, wishes: Iterable[tuple[str, int | None]]) -> None:
        """Take each driven entity with its load's setting, which outranks a known budget."""
        known: dict[str, int] = {}
        chosen: dict[str, int] = {}
        for entity_id, wish in wishes:
            account, usual = self._account(entity_id)
            if usual is not None:
                known[account] = usual
            if wish is not None:
                chosen[account] = min(int(wish), chosen.get(account, int(wish)))
        self._limits = known | chosen
        self.sent = {
            account: times for account, times in self.sent.items() if account in self._limits
        }

    def spent(self, entity_id: str, now: datetime) -> bool:
        """Tell whether an entity's account may not be sent anything."""
        account, _ = self._account(entity_id)
        if (limit := self._limits.get(account)) is None:
            return False
        now_s = now.timestamp()
        times = [sent for sent in self.sent.get(account, ()) if abs(now_s - sent) < DAY_S]
        self.sent[account] = times
        if len(times) >= limit:
            self._spent.add(account)
        elif len(times) <= limit * (1 - RESUME_AT):
            self._spent.discard(account)
        return account in self._spent

    def take(self, entity_id: str, now: datetime) -> bool:
        """Count a command, if there is budget for it."""
        if self.spent(entity_id, now):
            return False
        if (account := self._account(entity_id)[0]) in self._limits:
            self.sent[account].append(int(now.timestamp()))
        return True
