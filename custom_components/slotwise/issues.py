"""Repair issues, which clear by themselves."""

import re

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN


def plain(text: str) -> str:
    """Keep a name or an error from being read as Markdown or HTML."""
    return re.sub(r"([\\`*_\[\]<>!#~|&])", r"\\\1", " ".join(text.split()))


def report(hass: HomeAssistant, key: str, active: bool, subject: str = "", **texts: str) -> None:
    """Raise or clear the issue of one kind about one subject."""
    issue_id = f"{key}_{subject}" if subject else key
    if not active:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders={name: plain(text) for name, text in texts.items()},
    )


def clear(hass: HomeAssistant, subject: str = "") -> None:
    """Clear every issue about one subject, or all."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.endswith(subject):
            ir.async_delete_issue(hass, DOMAIN, issue_id)
