"""Install what Home Assistant would fetch at boot, so that the demo can run offline."""

import json
from pathlib import Path
import sys

from homeassistant import bootstrap, components, requirements
from homeassistant.util import package

from .const import NEVER, WANTED


def needed_requirements() -> set[str]:
    """Walk the dependencies of every integration that the demo loads."""
    builtin = Path(components.__file__).parent
    seen = {*WANTED, *bootstrap.DEFAULT_INTEGRATIONS} - NEVER
    todo = list(seen)
    needed: set[str] = set()
    while todo:
        manifest = json.loads((builtin / todo.pop() / "manifest.json").read_text())
        needed.update(manifest.get("requirements", ()))
        for domain in manifest.get("dependencies", []) + manifest.get("after_dependencies", []):
            if domain not in seen and (builtin / domain).is_dir():
                seen.add(domain)
                todo.append(domain)
    return needed


def main() -> None:
    """Install through Home Assistant's own installer, under its constraints."""
    for requirement in sorted(needed_requirements()):
        if not package.is_installed(requirement):
            print("Installing", requirement, flush=True)
            # Checked against the oldest supported release, where this took an argument.
            options = requirements.pip_kwargs()  # type: ignore[call-arg]
            if not package.install_package(requirement, **options):
                sys.exit(f"Could not install {requirement}")


if __name__ == "__main__":
    main()
