"""What Home Assistant and HACS expect to find beside the code."""

import json
from pathlib import Path
import re

from homeassistant.helpers import entity_registry as er
import yaml

from custom_components.slotwise import sensor
from custom_components.slotwise.flows import LOAD_FLOWS
from custom_components.slotwise.loads import CONTROLLERS
from tests.test_public_names import INTEGRATION, ROOT, one_of_each


def read(path: Path):
    return json.loads(path.read_text())


def keys(texts):
    return {(platform, key) for platform, items in texts["entity"].items() for key in items}


async def test_every_entity_has_an_icon_or_a_device_class(home):
    icons = keys(read(INTEGRATION / "icons.json"))
    named = keys(read(INTEGRATION / "translations" / "en.json"))
    await one_of_each(home)
    classed = {
        (entry.domain, entry.translation_key)
        for entry in er.async_get(home.hass).entities.values()
        if entry.platform == "slotwise" and entry.original_device_class
    }
    # These need meters that the house above lacks.
    classed |= {
        ("sensor", item.key) for item in (*sensor.LEARNED, sensor.PEAK) if item.device_class
    }
    assert icons | classed == named


def test_every_action_has_an_icon():
    actions = yaml.safe_load((INTEGRATION / "services.yaml").read_text())
    assert read(INTEGRATION / "icons.json")["services"].keys() == actions.keys()


def test_the_manifest_is_in_hassfests_order():
    first, second, *rest = read(INTEGRATION / "manifest.json")
    assert [first, second, *rest] == ["domain", "name", *sorted(rest)]


def test_hacs_asks_for_the_zip_that_is_built():
    (built,) = re.findall(r"--output=dist/(\S+)", (ROOT / "scripts" / "release").read_text())
    assert read(ROOT / "hacs.json")["filename"] == built


def test_a_rule_that_is_not_done_says_why():
    rules = yaml.safe_load((INTEGRATION / "quality_scale.yaml").read_text())["rules"]
    assert len(rules) == 54
    for rule in rules.values():
        assert rule == "done" or (rule["status"] in ("done", "exempt", "todo") and rule["comment"])


def test_the_manual_names_every_field_of_the_site():
    texts = json.loads((INTEGRATION / "translations" / "en.json").read_text())
    steps = texts["config"]["step"].values()
    forms = [form for step in steps for form in (step, *step.get("sections", {}).values())]
    pages = [(ROOT / "docs" / name).read_text() for name in ("site.md", "connection.md")]
    manual = " ".join(" ".join(pages).split())
    labels = {label for form in forms for label in form.get("data", {}).values()}
    assert {label for label in labels if label not in manual} == set()


def test_every_kind_has_a_form_with_its_texts():
    texts = read(INTEGRATION / "translations" / "en.json")["config_subentries"]
    assert texts.keys() == LOAD_FLOWS.keys() == {*CONTROLLERS, "circuit", "limit", "tariff"}
    assert all({"no_name", "name_in_use"} <= kind["error"].keys() for kind in texts.values())
