"""Every language has the keys of English, and each text its placeholders and Markdown."""

import json
from pathlib import Path
import re
from string import Formatter

import pytest

TRANSLATIONS = Path(__file__).parents[1] / "custom_components" / "slotwise" / "translations"
LANGUAGES = sorted(path.stem for path in TRANSLATIONS.glob("*.json") if path.stem != "en")

each_language = pytest.mark.parametrize("language", LANGUAGES)


def flatten(tree, prefix=""):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def texts(language):
    return dict(flatten(json.loads((TRANSLATIONS / f"{language}.json").read_text("utf-8"))))


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def differences(language, feature):
    """The texts in which a feature is not as in English."""
    english = texts("en")
    return {
        key: text
        for key, text in texts(language).items()
        if key in english and feature(text) != feature(english[key])
    }


def test_no_language_is_lost():
    assert set(LANGUAGES) >= {"de", "es", "fr", "nl", "sv"}


@each_language
def test_keys_are_those_of_english(language):
    assert texts(language).keys() == texts("en").keys()


@each_language
def test_placeholders_are_those_of_english(language):
    assert differences(language, placeholders) == {}


@each_language
def test_markdown_is_that_of_english(language):
    assert differences(language, lambda text: re.findall(r"\*\*|`|\]\(|\n", text)) == {}


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_no_apostrophe_escapes_a_placeholder(language):
    """The frontend formats with ICU, where a straight apostrophe before a brace quotes it."""
    assert [key for key, text in texts(language).items() if re.search(r"'[{}]", text)] == []
