import os
import tempfile

# Matrices here are tiny, so threads only get in the way of the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import stillblock as sb

# The tests neither trust nor fill the user's own cache of solved ground.
CACHE = tempfile.TemporaryDirectory()
os.environ["STILLBLOCK_CACHE"] = CACHE.name

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def compressor():
    return sb.size(sb.example("compressor"))


@pytest.fixture(scope="session")
def front():
    return sb.trade(sb.example("compressor"))


@pytest.fixture(scope="session")
def cure():
    return sb.retrofit(sb.example("newcomb"))
