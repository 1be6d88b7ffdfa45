"""Which of a load's steps to show, and with which questions."""

from collections.abc import Mapping

from ..form import BLANK, Answers, Field, Form

type Steps = Mapping[str, Form]


def all_fields(steps: Steps) -> dict[str, Field]:
    """Return every question of every step."""
    return {key: item for form in steps.values() for key, item in form.by_key.items()}


def asked(steps: Steps, answers: Answers, wrong_key: str | None = None) -> dict[str, Form]:
    """Return the steps that the answers call for.

    A question that has lost its point is still shown while it has an answer or an error, so that
    nothing is kept or refused unseen.
    """
    wanted = {name: form.only(lambda item: item.wanted) for name, form in steps.items()}
    missing = all_fields(steps).keys() - all_fields(wanted).keys()

    def keep(item: Field) -> bool:
        answered = answers.get(item.key) not in (*BLANK, item.default)
        if item.key in missing and (answered or item.key == wrong_key):
            missing.remove(item.key)
            return True
        return item.wanted

    kept = {name: form.only(keep) for name, form in steps.items()}
    return {name: form for name, form in kept.items() if form.by_key}
