"""Install what Home Assistant would fetch at boot, so that the demo can run offline."""

import sys

from homeassistant import bootstrap, requirements
from homeassistant.util import package

from dev.tools.manifests import requirements_of

from .const import NEVER, WANTED


def main() -> None:
    """Install through Home Assistant's own installer, under its constraints."""
    domains = {*WANTED, *bootstrap.DEFAULT_INTEGRATIONS} - NEVER
    for requirement in sorted(requirements_of(domains, optional=True)):
        if not package.is_installed(requirement):
            print("Installing", requirement, flush=True)
            # Checked against the oldest supported release, where this took an argument.
            options = requirements.pip_kwargs()  # type: ignore[call-arg]
            if not package.install_package(requirement, **options):
                sys.exit(f"Could not install {requirement}")


if __name__ == "__main__":
    main()
