"""The site's loads: a runner for each subentry, and what outlasts an edit of it."""

import asyncio
from collections.abc import Callable, Iterable, Mapping
import re
from typing import TYPE_CHECKING, Any

from homeassistant.config_entries import ConfigSubentry

from .const import CIRCUIT, LOGGER
from .loads import CONTROLLERS
from .loads.runner import Runner
from .records import decode, encode

if TYPE_CHECKING:
    from .coordinator import Coordinator


class Roster:
    """An edit replaces one runner, and leaves the others undisturbed."""

    def __init__(self, site: Coordinator) -> None:
        """Start empty."""
        self._site = site
        self.runners: dict[str, Runner] = {}
        # Each load's progress, as it is stored.
        self.progress: dict[str, Any] = {}
        # The entities that were renamed since the last edit took effect.
        self.renamed: dict[str, str] = {}
        self._memories: dict[str, tuple[object, Any]] = {}

    def restore(self, stored: Mapping[str, Any]) -> None:
        """Take all progress that can be read, and raise at the end if any could not."""
        damage: ValueError | None = None
        for load_id, progress in stored.items():
            subentry = self._site.entry.subentries.get(load_id)
            if subentry is not None and (kind := CONTROLLERS.get(subentry.subentry_type)):
                try:
                    self.progress[load_id] = encode(decode(kind.progress_type, progress))
                except ValueError as err:
                    damage = err
        if damage is not None:
            raise damage

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""
        if load_id not in self._memories or self._memories[load_id][0] != meaning:
            self._memories[load_id] = meaning, make()
        kept: T = self._memories[load_id][1]
        return kept

    def _subentries(self) -> list[ConfigSubentry]:
        found = self._site.entry.subentries.values()
        return [subentry for subentry in found if subentry.subentry_type != CIRCUIT]

    def add_all(self) -> None:
        """Make the runners, without starting them."""
        for subentry in self._subentries():
            self._add(subentry)

    def _add(self, subentry: ConfigSubentry) -> Runner | None:
        """Make a load's runner; one that cannot be made does not stop the others."""
        try:
            kind = CONTROLLERS[subentry.subentry_type]
            progress = decode(kind.progress_type, self.progress.get(subentry.subentry_id, {}))
            runner = Runner(self._site, kind(self._site, subentry, progress))
        except Exception:
            LOGGER.exception("The settings of %r cannot be used; reconfigure it", subentry.title)
            return None
        self.runners[subentry.subentry_id] = runner
        return runner

    def _remove(self, load_id: str) -> Runner:
        runner = self.runners.pop(load_id)
        runner.stop()
        return runner

    def follow_edits(self, *, started: bool) -> tuple[bool, list[Runner]]:
        """Match the subentries. Return whether a load is new or edited, and the old runners."""
        edited, retired = False, []
        for load_id in [*self.runners.keys() - self._site.entry.subentries.keys()]:
            retired.append(self._remove(load_id))
            self.progress.pop(load_id, None)
            self._memories.pop(load_id, None)
        for subentry in self._subentries():
            old = self.runners.get(subentry.subentry_id)
            if old and (old.load.config, old.load.name) == (subentry.data, subentry.title):
                continue
            edited = True
            if old:
                retired.append(self._remove(subentry.subentry_id))
            if new := self._add(subentry):
                new.load.reconsider = True
                new.load.cap_kw = old.load.cap_kw if old else None
                if started:
                    new.start()
        return edited, retired

    async def async_retire(self, runners: Iterable[Runner]) -> None:
        """Give back the devices of old runners, apart from those that a successor drives."""
        await asyncio.gather(*(runner.async_retire(self._kept(runner)) for runner in runners))

    def _kept(self, old: Runner) -> set[str]:
        new = self.runners.get(old.load.id)
        driven = {channel.entity_id for channel in new.load.channels} if new else set()
        return {
            channel.entity_id
            for channel in old.load.channels
            if self.current_name(channel.entity_id) in driven
        }

    def current_name(self, text: str) -> str:
        """Return an entity id, or a key with one in it, as it is after renames."""
        return re.sub(r"\w+\.\w+", lambda match: self.renamed.get(match[0], match[0]), text)
