"""The crank model, against a Fourier analysis of the exact motion of every piston."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stillblock.models.machines.cranks import Throw, crank_loads

ANGLE = st.floats(0, 6.28)
THROWS = st.builds(
    Throw,
    at=st.tuples(st.floats(-2, 2), st.just(0.0), st.just(0.0)),
    radius=st.just(0.1),
    rod=st.floats(0.35, 0.7),
    reciprocating=st.floats(50, 400),
    rotating=st.floats(0, 200),
    counterweight=st.floats(0, 200),
    angle=ANGLE,
    cylinders=st.lists(ANGLE, min_size=1, max_size=2).map(tuple),
)
TURN = np.linspace(0, 2 * np.pi, 256, endpoint=False)


def rate(values):
    return np.fft.irfft(1j * np.arange(129) * np.fft.rfft(values))


def exact_loads(throws):
    """(6, time) on the frame at 1 rad/s: minus the rate of momentum, about the middle throw."""
    loads = np.zeros((6, len(TURN)))
    middle = np.mean([t.at[0] for t in throws])
    for t in throws:
        crank = TURN + t.angle
        force = (t.rotating - t.counterweight) * t.radius * np.array([np.cos(crank), np.sin(crank)])
        for along in t.cylinders:
            a = crank - along
            speed = rate(t.radius * np.cos(a) + np.sqrt(t.rod**2 - (t.radius * np.sin(a)) ** 2))
            force -= t.reciprocating * np.outer([np.cos(along), np.sin(along)], rate(speed))
            # The shaft turns steadily, so the frame takes the torque that drives the piston.
            loads[3] += t.reciprocating * speed * rate(speed)
        loads[1:3] += force
        loads[4:] += (t.at[0] - middle) * np.array([-force[1], force[0]])
    return loads


@given(st.lists(THROWS, min_size=1, max_size=4))
def test_orders_are_the_fourier_terms(throws):
    exact = np.fft.rfft(exact_loads(throws)) * 2 / len(TURN)
    scale = sum(t.reciprocating * t.radius * len(t.cylinders) for t in throws)
    for load in crank_loads(throws, 1 / (2 * np.pi), range(1, 7)):
        ours = np.array(load.values) * np.exp(1j * np.array(load.phases))
        assert ours == pytest.approx(exact[:, load.order], abs=1e-4 * scale)
