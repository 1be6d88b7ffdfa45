"""The demo's loopback-only Home Assistant, left to install requirements as a user's does."""

from argparse import Namespace
import sys

from homeassistant import __main__ as hass_main

from dev.demo.serve import main

_stock_arguments = hass_main.get_arguments


def _with_pip() -> Namespace:
    arguments = _stock_arguments()
    arguments.skip_pip = False
    return arguments


if __name__ == "__main__":
    hass_main.get_arguments = _with_pip
    sys.exit(main(sys.argv[1]))
