import numpy as np
import pytest

from coursekit import verdict
from coursekit.checks import exercises
from tests.checks import bank

bank.load()
LABELS = {item.name: f"lesson{item.lesson[:2]}-{item.name}" for item in exercises()}
VERDICTS = {}  # Two tests ask for the same ones.


def labelled(entries):
    return [pytest.param(*entry, id=LABELS.get(entry[0])) for entry in entries]


def undiagnosed(name, answer):
    if (key := (name, id(answer))) not in VERDICTS:
        VERDICTS[key] = verdict(name, answer, rng=np.random.default_rng(1), diagnose=False)
    return VERDICTS[key]


@pytest.mark.parametrize("name, answer", labelled(bank.RIGHT))
def test_right_answers_pass(name, answer, request):
    seed = list(request.node.name.encode())
    result = verdict(name, answer, rng=np.random.default_rng(seed))
    assert result.passed, result.message


@pytest.mark.parametrize("name, answer, words", labelled(bank.WRONG))
def test_wrong_answers_get_their_diagnosis(name, answer, words):
    result = undiagnosed(name, answer)
    assert result.state == "wrong", result.message
    if words not in result.message:
        result = verdict(name, answer, rng=np.random.default_rng(1))
    assert words in result.message


@pytest.mark.parametrize("item", exercises(), ids=LABELS.values())
def test_every_exercise_has_hints_and_enough_answers(item):
    assert len(item.hints) in (2, 3)
    assert sum(name == item.name for name, _ in bank.RIGHT) >= 2
    diagnoses = set()
    for name, answer, _ in bank.WRONG:
        if name == item.name and len(diagnoses) < 3:
            diagnoses.add(undiagnosed(name, answer).diagnosis)
    assert len(diagnoses) == 3
