import os
import tempfile

# Matrices here are tiny, so threads only get in the way of the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import stillblock as sb
from stillblock.project.readers import verification
from tests import browsing

# The tests neither trust nor fill the user's own cache of solved ground.
CACHE = tempfile.TemporaryDirectory()
os.environ["STILLBLOCK_CACHE"] = CACHE.name

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


verification.VERIFIES_BY_DEFAULT = False


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Most tests are of the rigid model, which is far quicker alone. Doctests run as users do."""
    as_users_do = isinstance(item, pytest.DoctestItem) or item.get_closest_marker("verified")
    verification.VERIFIES_BY_DEFAULT = bool(as_users_do)
    return (yield)


@pytest.fixture(scope="module")
def browser():
    if browsing.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    with browsing.chromium() as started:
        yield started


@pytest.fixture(scope="session")
def compressor():
    return sb.size(sb.example("compressor"))


@pytest.fixture(scope="session")
def front():
    return sb.trade(sb.example("compressor"))


@pytest.fixture(scope="session")
def cure():
    return sb.retrofit(sb.example("newcomb"))
