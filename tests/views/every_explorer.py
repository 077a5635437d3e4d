"""Every explorer in the lessons' views, found by looking."""

import functools
import importlib
import pkgutil

import pytest

import coursekit.views
from coursekit.views import style
from coursekit.views.explorers import Explorer, Scene

EXPLORERS = {
    f"{module.name}-{name}": value
    for module in pkgutil.iter_modules(coursekit.views.__path__)
    if module.name.startswith("lesson")
    for name, value in vars(importlib.import_module(f"coursekit.views.{module.name}")).items()
    if isinstance(value, Explorer)
}
_scene_of = functools.cache(Scene)


@pytest.fixture
def unhinted_letters(monkeypatch):
    """Agg would bend letters to fit its pixels, which moves the end of a long label."""
    monkeypatch.setitem(style._SETTINGS, "text.hinting", "no_hinting")


@pytest.fixture(params=EXPLORERS)
def each_scene(request, unhinted_letters):
    """Each explorer's figure. Laying one out is slow, so the tests share it."""
    return _scene_of(EXPLORERS[request.param])
