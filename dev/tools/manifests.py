"""What Home Assistant's own integrations need, read from their manifests."""

from collections.abc import Iterable
import json
from pathlib import Path

from homeassistant import components

BUILTIN = Path(components.__file__).parent


def requirements_of(domains: Iterable[str], *, optional: bool = False) -> set[str]:
    """Return the libraries of these integrations, and of all that they depend on.

    `optional` adds those that they only wait for. A domain that this release lacks needs nothing.
    """
    seen: set[str] = set()
    todo = list(domains)
    needed: set[str] = set()
    while todo:
        domain = todo.pop()
        path = BUILTIN / domain / "manifest.json"
        if domain in seen or not path.exists():
            continue
        seen.add(domain)
        manifest = json.loads(path.read_text())
        needed.update(manifest.get("requirements", ()))
        todo += manifest.get("dependencies", ())
        if optional:
            todo += manifest.get("after_dependencies", ())
    return needed
