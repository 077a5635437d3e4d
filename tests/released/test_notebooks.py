"""The notebooks of release 1.0.0, against today's library.

Each JSON file here holds one lesson's code with what it printed then, and its exercises' code
cells as a student would have solved them. Never edit them. For that release's marks folder, see
tests/classroom/marking/test_released.py.
"""

import csv
import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest

from coursekit.cli import main
from tests.classroom.marking.warm import forked_workers, warm_python
from tests.released.run_lessons import run_lessons

HERE = Path(__file__).parent
RELEASED = {
    path.stem: json.loads(path.read_text(encoding="utf-8")) for path in sorted(HERE.glob("*.json"))
}


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    with ProcessPoolExecutor(1, warm_python()) as process:
        return process.submit(run_lessons, tmp_path_factory.mktemp("lessons")).result()


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "in" / "student").mkdir(parents=True)
    for stem, parts in RELEASED.items():
        blank = {"cell_type": "code", "outputs": [], "execution_count": None}
        cells = [cell | blank for cell in parts["solved"]]
        notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
        (folder / "in" / "student" / f"{stem}.ipynb").write_text(json.dumps(notebook))
    with forked_workers():
        main(["grade", str(folder / "in"), "--out", str(folder / "out")])
    with (folder / "out" / "grades.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("stem", RELEASED)
def test_a_released_lesson_prints_what_it_did(stem, printed):
    assert printed[stem] == [cell["printed"] for cell in RELEASED[stem]["lesson"]]


@pytest.mark.parametrize("stem", RELEASED)
def test_a_solved_notebook_keeps_its_marks_and_its_total(stem, marks):
    roles = [cell["metadata"]["nbgrader"] for cell in RELEASED[stem]["solved"]]
    worth = {
        role["grade_id"].removeprefix("check_"): (role["points"], role["points"])
        for role in roles
        if role["grade"]
    }
    rows = [row for row in marks if row["notebook"] == stem]
    assert {
        row["exercise"]: (float(row["points"]), float(row["max_points"])) for row in rows
    } == worth
