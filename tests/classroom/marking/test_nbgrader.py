import json
from pathlib import Path

import pytest

from benchmarks import grading
from tests.classroom.marking.making import EULER_WITHOUT_H, POINTS, blank, solved, source


def test_stock_nbgrader_gives_the_same_marks():
    pytest.importorskip("nbgrader", reason="nbgrader is in the instructor extra")
    course = grading.prepare(2)  # The first student is all right.
    flawed = solved(euler_step=EULER_WITHOUT_H, heun_step=source(blank(), "heun_step"))
    (second,) = Path(course.name).glob("submitted/student001/*/*.ipynb")
    second.write_text(json.dumps(flawed), encoding="utf-8")
    ours = grading.ours(course)
    assert ours == grading.baseline(course)
    expected = {"student000": POINTS, "student001": POINTS | {"euler_step": 0, "heun_step": 0}}
    assert ours == {(who, name): got[name] for who, got in expected.items() for name in POINTS}
