"""Print the libraries that are still missing for the integrations in `tests/integrations`.

A file `test_<domain>.py` there names an integration. The versions are those in the manifests of
the Home Assistant that runs this.
"""

from pathlib import Path

from homeassistant.util import package

from dev.tools.manifests import requirements_of

TESTS = Path(__file__).parents[2] / "tests" / "integrations"
# Platforms that an integration loads for every device, and that its manifest does not name.
PLATFORMS = {"shelly": ("camera", "infrared")}


def main() -> None:
    """Print one requirement on each line."""
    domains = {path.stem.removeprefix("test_") for path in TESTS.rglob("test_*.py")}
    domains |= {platform for domain in domains for platform in PLATFORMS.get(domain, ())}
    for requirement in sorted(requirements_of(domains)):
        if not package.is_installed(requirement):
            print(requirement)


if __name__ == "__main__":
    main()
