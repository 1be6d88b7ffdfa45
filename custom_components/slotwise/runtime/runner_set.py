"""A runner for each subentry, and what outlasts an edit of it."""

from collections.abc import Callable, Mapping
import re
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util.ulid import ulid_now

from ..const import CIRCUIT, CONF_WATCH, LIMIT, LOGGER, TARIFF
from ..grid.site_state import SiteState
from ..helpers.serialize import decode, encode
from ..loads import CONTROLLERS, make_controller
from ..loads.controller import Home
from ..loads.runner import Host, Runner


class RunnerSet:
    """The maker of the site's runners. An edit replaces one, and leaves the others undisturbed."""

    def __init__(self, state: SiteState, home: Home, host: Host) -> None:
        """Start empty."""
        self._state = state
        self._home = home
        self._host = host
        self.runners = state.runners
        self.leaving = state.leaving
        # The stored progress of the loads that have no runner.
        self._progress: dict[str, Any] = {}
        # The entities that were renamed since the last edit took effect.
        self.renamed: dict[str, str] = {}
        self._memories: dict[str, tuple[object, Any]] = {}

    def restore(self, stored: Mapping[str, Any]) -> None:
        """Take all progress that can be read, and raise at the end if any could not."""
        damage: ValueError | None = None
        for load_id, progress in stored.items():
            subentry = self._state.entry.subentries.get(load_id)
            if subentry is not None and (kind := CONTROLLERS.get(subentry.subentry_type)):
                try:
                    self._progress[load_id] = encode(decode(kind.progress_type, progress))
                except ValueError as err:
                    damage = err
        if damage is not None:
            raise damage

    def restore_leaving(self, stored: list[Mapping[str, Any]]) -> None:
        """Take up again the hand-backs that had not been confirmed."""
        for item in stored:
            subentry = ConfigSubentry(
                data=MappingProxyType(item["data"]),
                subentry_type=item["kind"],
                title=item["title"],
                unique_id=None,
            )
            if runner := self._make(subentry, item["progress"]):
                runner.retire(item["kept"])
                self.leaving.append(runner)

    def stored(self) -> dict[str, Any]:
        """Return each load's progress."""
        running = {key: encode(runner.load.progress) for key, runner in self.runners.items()}
        return self._progress | running

    def stored_leaving(self) -> list[dict[str, Any]]:
        """Return all that it takes to finish the hand-backs after a restart."""
        return [
            {
                "kind": runner.load.kind,
                "title": runner.load.name,
                "data": dict(runner.data),
                "progress": encode(runner.load.progress),
                "kept": sorted(runner.device_control.left_alone),
            }
            for runner in self.leaving
        ]

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""
        if load_id not in self._memories or self._memories[load_id][0] != meaning:
            self._memories[load_id] = meaning, make()
        kept: T = self._memories[load_id][1]
        return kept

    def _subentries(self) -> list[ConfigSubentry]:
        found = self._state.entry.subentries.values()
        return [
            subentry for subentry in found if subentry.subentry_type not in (CIRCUIT, LIMIT, TARIFF)
        ]

    def add_all(self) -> None:
        """Make the runners, without starting them."""
        for subentry in self._subentries():
            self._add(subentry)

    def _make(self, subentry: ConfigSubentry, progress: Mapping[str, Any]) -> Runner | None:
        """Make a load's runner; one that cannot be made does not stop the others."""
        try:
            return Runner(
                self._host, make_controller(self._home, subentry, progress), subentry.data
            )
        except Exception:
            LOGGER.exception("The settings of %r cannot be used; reconfigure it", subentry.title)
            return None

    def _add(self, subentry: ConfigSubentry) -> Runner | None:
        load_id = subentry.subentry_id
        fresh = {"automatic": not subentry.data.get(CONF_WATCH)}
        if runner := self._make(subentry, self._progress.get(load_id, fresh)):
            self.runners[load_id] = runner
            self._progress.pop(load_id, None)
        return runner

    def _remove(self, load_id: str) -> Runner:
        runner = self.runners[load_id]
        runner.stop()
        del self.runners[load_id]
        self._progress[load_id] = encode(runner.load.progress)
        return runner

    def follow_edits(self, *, started: bool) -> bool:
        """Match the subentries, and tell whether any load is new, edited or gone."""
        subentries = self._state.entry.subentries
        old_runners = [self._remove(load_id) for load_id in self.runners.keys() - subentries.keys()]
        for load_id in self._progress.keys() - subentries.keys():
            del self._progress[load_id]
        for load_id in self._memories.keys() - subentries.keys():
            del self._memories[load_id]
        added = []
        for subentry in self._subentries():
            old = self.runners.get(subentry.subentry_id)
            unedited = old and (old.data, old.load.name) == (subentry.data, subentry.title)
            if old and unedited and not old.load.outdated:
                continue
            if old:
                old_runners.append(self._remove(subentry.subentry_id))
            if new := self._add(subentry):
                new.load.may_change_slot = True
                added.append(new)
        for runner in old_runners:
            self._let_leave(runner)
        self._keep_driven_devices()
        for runner in [*added, *self.leaving] if started else ():
            if not runner.started:
                runner.start()
        return bool(added or old_runners)

    def _let_leave(self, old: Runner) -> None:
        """Keep an old runner for the devices that no successor drives."""
        new = self.runners.get(old.load.id)
        driven = {actuator.entity_id for actuator in new.load.actuators} if new else set()
        entity_ids = {actuator.entity_id for actuator in old.load.actuators}
        kept = {entity_id for entity_id in entity_ids if self.current_name(entity_id) in driven}
        if old.load.progress.driven and kept != entity_ids:
            # Its successor has its id, and with that its repair issues and its cap.
            old.load.id = ulid_now()
            old.retire(kept)
            self.leaving.append(old)

    def _keep_driven_devices(self) -> None:
        """Stop handing back a device that another load has taken."""
        driven = {entity_id for runner in self.runners.values() for entity_id in runner.devices}
        for runner in self.leaving:
            runner.device_control.leave_alone(driven & runner.devices)

    def current_name(self, text: str) -> str:
        """Return an entity id, or a key with one in it, as it is after renames."""
        return re.sub(r"\w+\.\w+", lambda match: self.renamed.get(match[0], match[0]), text)
