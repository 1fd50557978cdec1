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


@pytest.fixture(scope="module")
def browser():
    if browsing.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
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
