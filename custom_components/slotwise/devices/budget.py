"""Daily budgets of commands, shared by the devices of one cloud account."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..helpers.states import to_number
from .known import NOTHING_KNOWN
from .presets import PRESETS
from .presets.preset import Preset, Quota

DAY_S = 86400
# A spent budget is used again only once this share is free, so that control does not flap.
RESUME_AT = 0.25
# Of a quota, this much is kept: for handing back, and for a poll that may come first.
KEPT_COMMANDS = 2


class Budgets:
    """An account is a config entry. Its budget is the lowest that any of its loads names."""

    def __init__(self, hass: HomeAssistant, stored: Mapping[str, list[int]]) -> None:
        """Continue from the stored times of the last day's commands."""
        self._hass = hass
        self.sent = {account: list(times) for account, times in stored.items()}
        self._limits: dict[str, int] = {}
        self._chosen: set[str] = set()
        self._spent: set[str] = set()

    def _account(self, target: str) -> tuple[str, Preset]:
        """Return the account of an entity or a device, and what is known of it."""
        hass = self._hass
        owner = er.async_get(hass).async_get(target) or dr.async_get(hass).async_get(target)
        entry = hass.config_entries.async_get_entry((owner and owner.config_entry_id) or "")
        if entry is None:
            return target, NOTHING_KNOWN
        return entry.entry_id, PRESETS.get(entry.domain, NOTHING_KNOWN)

    def _commands_left(self, account: str, quota: Quota | None) -> int | None:
        """Return how many commands the vendor would still take, if its integration knows."""
        if quota is None:
            return None
        entry = self._hass.config_entries.async_get_entry(account)
        found = getattr(getattr(entry, "runtime_data", None), "data", None)
        for key in quota.left_at:
            found = found.get(key) if isinstance(found, Mapping) else None
        if (requests := to_number(found)) is None:
            return None
        devices = dr.async_entries_for_config_entry(dr.async_get(self._hass), account)
        cost = quota.requests_per_command + quota.requests_per_device * len(devices)
        return int(requests // cost)

    def set_limits(self, wishes: Iterable[tuple[str, int | None]]) -> None:
        """Take each driven entity with its load's setting, which outranks a known budget."""
        known: dict[str, int] = {}
        chosen: dict[str, int] = {}
        for entity_id, wish in wishes:
            account, preset = self._account(entity_id)
            if preset.daily_commands is not None:
                known[account] = preset.daily_commands
            if wish is not None:
                chosen[account] = min(int(wish), chosen.get(account, int(wish)))
        self._limits = known | chosen
        self._chosen = set(chosen)
        self.sent = {
            account: times for account, times in self.sent.items() if account in self._limits
        }

    def spent(self, entity_id: str, now: datetime) -> bool:
        """Tell whether an entity's account may not be sent anything.

        A budget is spent only once a command was refused, or handing back would undo its last.
        """
        account, preset = self._account(entity_id)
        if (limit := self._limits.get(account)) is None:
            return False
        now_s = now.timestamp()
        times = [sent for sent in self.sent.get(account, ()) if abs(now_s - sent) < DAY_S]
        self.sent[account] = times
        left = self._commands_left(account, preset.quota)
        if left is not None and (left <= KEPT_COMMANDS or account not in self._chosen):
            return left <= KEPT_COMMANDS
        if len(times) < limit and len(times) <= limit * (1 - RESUME_AT):
            self._spent.discard(account)
        return account in self._spent

    def take(self, entity_id: str, now: datetime) -> bool:
        """Count a command, if there is budget for it."""
        if self.spent(entity_id, now):
            return False
        account, preset = self._account(entity_id)
        if (limit := self._limits.get(account)) is None:
            return True
        by_count = account in self._chosen or self._commands_left(account, preset.quota) is None
        if by_count and len(self.sent[account]) >= limit:
            self._spent.add(account)
            return False
        self.sent[account].append(int(now.timestamp()))
        return True
