"""A pytest plugin that lets the test plugin, made for an older release, run on the newest."""

# It replaces httpx with its own fork, so it has to come first.
import homeassistant  # noqa: F401
from homeassistant.components import logger
from homeassistant.components.logger.helpers import _clear_logger_overwrites

logger._clear_logger_overwrites = _clear_logger_overwrites
