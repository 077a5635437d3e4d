"""The folded answer of each "Your turn", run in nbval's kernel among its lesson's cells.

It runs before the blank cell, so it must stand without it, and again after. The later cells must
then print what they did with the blank, so the answer may change none of them.
"""

import re

import pytest
from nbval.plugin import IPyNbCell

FOLDED = r"<details>\s*<summary>Worked answer.*?(?:~~~|```)python\n(.*?)(?:~~~|```)"


def worked_answer(cell):
    """The code folded in a Markdown cell, if it is the answer to a "Your turn"."""
    match = cell.cell_type == "markdown" and re.match(FOLDED, cell.source, re.DOTALL)
    return match[1] if match else None


class WorkedAnswer(pytest.Item):
    def __init__(self, *, answer, blank, **keywords):
        super().__init__(**keywords)
        self.answer, self.checks = answer, re.findall(r"^check\(.*", blank, re.MULTILINE)

    def runtest(self):
        shown = self.parent.kernel.run("\n".join([self.answer, *self.checks]))
        said = [output["data"]["text/plain"] for output in shown]
        assert 0 < sum(text.startswith("Right: ") for text in said) == len(self.checks), said

    def repr_failure(self, excinfo):
        return f"{self.answer}\n{excinfo.exconly()}"

    def reportinfo(self):
        return self.path, None, self.name


def with_worked_answers(items):
    for item in items:
        if answer := isinstance(item, IPyNbCell) and _answer_below(item):
            before, after = (
                WorkedAnswer.from_parent(
                    item.parent,
                    name=f"Worked answer {place} {item.name}",
                    answer=answer,
                    blank=item.cell.source,
                )
                for place in ("before", "after")
            )
            yield from (before, item, after)
        else:
            yield item


def _answer_below(item):
    cells = item.parent.nb.cells
    below = cells[cells.index(item.cell) + 1 :]
    return below and worked_answer(below[0])
