"""Hooks for the whole test run. They lie here because the notebooks are tests too."""

import gc

import nbval.plugin
import pytest

from tests.notebooks.kernel import borrow_kernel, stop_spare_kernels
from tests.notebooks.worked_answers import with_worked_answers

nbval.plugin.RunningKernel = borrow_kernel
gc.set_threshold(50_000)  # Figures are made of many small objects, and few of them are garbage.


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """One process takes all of tests/browser, which then starts JupyterLab once."""
    from xdist.scheduler import LoadScopeScheduling  # Binder has nbval, but not this.

    class BrowserTogether(LoadScopeScheduling):
        def _split_scope(self, nodeid):
            in_browser = nodeid.startswith("tests/browser/")
            return "browser" if in_browser else super()._split_scope(nodeid)

    return BrowserTogether(config, log) if config.option.dist == "loadscope" else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    items[:] = with_worked_answers(items)


def pytest_collection_finish():
    gc.freeze()  # Or each later collection of garbage would walk through every test and library.


def pytest_sessionfinish():
    stop_spare_kernels()
    gc.freeze()
