"""The loads that share a fuse or a compressor, from the site's subentries."""

from collections.abc import Collection, Mapping

from homeassistant.config_entries import ConfigSubentry

from .planner import Circuit


def circuits_of(
    subentries: Mapping[str, ConfigSubentry], present: Collection[str]
) -> tuple[Circuit, ...]:
    """Return each circuit with those of its members that are present."""
    circuits = []
    for load_id, subentry in subentries.items():
        data = subentry.data
        if "shares_with" in data:
            members, limit_kw, exclusive = [load_id, data["shares_with"]], None, True
        else:
            members, limit_kw, exclusive = (
                data.get("members", ()),
                data.get("limit_kw"),
                data.get("exclusive", False),
            )
        if members := [member for member in members if member in present]:
            circuits.append(Circuit(tuple(members), limit_kw, exclusive))
    return tuple(circuits)
