"""Repair issues, which clear by themselves."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from .text import plain


def report(
    hass: HomeAssistant,
    key: str,
    active: bool,
    subject: str = "",
    *,
    lasting: bool = False,
    **texts: str,
) -> None:
    """Raise or clear the issue of one kind about one subject."""
    issue_id = f"{key}_{subject}" if subject else key
    if not active:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        # A lasting one tells of something past, so the user dismisses it.
        is_fixable=lasting,
        is_persistent=lasting,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders={name: plain(text) for name, text in texts.items()},
    )


def clear(hass: HomeAssistant, subject: str = "") -> None:
    """Clear every issue about one subject, or all."""
    for (domain, issue_id), issue in list(ir.async_get(hass).issues.items()):
        if domain == DOMAIN and issue_id.endswith(subject) and not issue.is_persistent:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
