"""What keeps the whole test run quick. It lies here because the notebooks are tests too."""

import gc

import nbval.plugin

from tests.notebooks.kernel import borrow_kernel, stop_spare_kernels

nbval.plugin.RunningKernel = borrow_kernel


def pytest_collection_finish():
    gc.freeze()  # Or each later collection of garbage would walk through every test and library.


def pytest_sessionfinish():
    stop_spare_kernels()
