import os
import tempfile

# Matrices here are tiny, so threads only get in the way of the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import stillblock as sb
from tests import browsing
from tests.support import rigid_case

# The tests neither trust nor fill the user's own cache of solved ground.
CACHE = tempfile.TemporaryDirectory()
os.environ["STILLBLOCK_CACHE"] = CACHE.name

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

# A docstring cannot carry a marker, so the functions whose examples are slow are named here.
SLOW_DOCTESTS = ("retrofit", "trade")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if isinstance(item, pytest.DoctestItem) and item.name.split(".")[-1] in SLOW_DOCTESTS:
            item.add_marker(pytest.mark.slow)
    # A long test that starts last would leave the other cores idle.
    items.sort(key=lambda item: not starts_first(item))


def starts_first(item):
    marker = item.get_closest_marker("slow")
    return marker is not None and marker.kwargs.get("first", False)


@pytest.fixture(scope="module")
def browser():
    if browsing.CHROMIUM is None:
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on PATH, and CI must try the pages in a browser.")
        pytest.skip("Chromium is not on PATH, so this test of a page in a browser was not run.")
    with browsing.chromium() as started:
        yield started


@pytest.fixture(scope="session")
def rigid_compressor():
    return sb.size(rigid_case("compressor"))


@pytest.fixture(scope="session")
def rigid_front():
    return sb.trade(rigid_case("compressor"))


@pytest.fixture(scope="session")
def rigid_cure():
    """The rigid model's cure of Newcomb's block. With the defaults there is none."""
    return sb.retrofit(rigid_case("newcomb"))
