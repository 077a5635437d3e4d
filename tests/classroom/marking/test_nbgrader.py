import json
from pathlib import Path

import pytest

from benchmarks import grading
from tests.classroom.marking.making import EULER_WITHOUT_H, POINTS, blank, solved, source


def test_stock_nbgrader_gives_the_same_marks():
    pytest.importorskip("nbgrader", reason="nbgrader is in the instructor extra")
    course = grading.prepare(1)
    flawed = solved(euler_step=EULER_WITHOUT_H, heun_step=source(blank(), "heun_step"))
    (notebook,) = Path(course.name).glob("submitted/*/*/*.ipynb")
    notebook.write_text(json.dumps(flawed), encoding="utf-8")
    ours = grading.ours(course)
    assert ours == grading.baseline(course)
    expected = POINTS | {"euler_step": 0, "heun_step": 0}  # Wrong, blank, and the rest right.
    assert ours == {("student000", name): points for name, points in expected.items()}
